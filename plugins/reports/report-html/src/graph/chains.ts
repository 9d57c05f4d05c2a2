// Words and signals have no graph of their own, so they are drawn as a chain of rows or segments.
import type { Finding } from '@tensekit/kernel';
import { formatTime, type Segment, type Signal, type Word } from '@tensekit/models';
import { atomsOf, compareRationals, parseRational, type Rational } from '@tensekit/syntax';
import { citedPlaces } from '../claims';
import { excerptsOf } from '../excerpts';
import { abridged, amount } from '../text';
import type { Picture, PictureEdge, PictureNode } from './picture';

const MAX_SEGMENTS = 24;

interface Link extends PictureNode {
  /** How many are left out before this one. */
  readonly skipped: number;
}

function chainOf(links: readonly Link[], noun: string, caption: string, loop?: PictureEdge): Picture {
  const edges = links.slice(1).map(({ id, skipped }, index): PictureEdge => ({
    from: links[index].id,
    to: id,
    label: skipped ? `${amount(skipped, noun)} left out` : undefined,
    emphasis: skipped ? 'faint' : 'plain',
  }));
  const isDrawn = (id: PictureNode['id']): boolean => links.some((link) => link.id === id);
  const closing = loop && isDrawn(loop.from) && isDrawn(loop.to) ? [loop] : [];
  return { caption, direction: 'TB', nodes: links, edges: [...edges, ...closing] };
}

const loopEdge = (from: number, to: number): PictureEdge => ({ from, to, label: 'loop', emphasis: 'plain' });

export function pictureOfWord(word: Word, finding: Finding): Picture {
  const [rows] = excerptsOf(word, finding, 1);
  const links = rows.map(({ row, time, text, role, skipped }): Link => ({
    id: row,
    above: `row ${row}${time === undefined ? '' : `, time ${time}`}`,
    lines: [text ?? ''],
    emphasis: role === 'broken' ? 'marked' : 'plain',
    skipped,
  }));
  const count = finding.result.violations?.count;
  const subject = count ? `The rows around the first of ${amount(count, 'violation')}` : 'The first rows';
  const caption = `${subject}${rows[0].case === undefined ? '' : `, in the case ${rows[0].case}`}.`;
  return chainOf(links, 'row', caption, word.loop && loopEdge(word.row(word.length - 1), word.row(word.loop.start)));
}

const reaches = ({ to, toOpen }: Segment, instant: Rational): boolean =>
  compareRationals(instant, to) < Number(!toOpen);

export function pictureOfSignal(signal: Signal, { question, result }: Finding): Picture {
  const { segments, loop, scale } = signal;
  const atoms = question ? atomsOf(question.formula) : [];
  const time = (instant: Rational): string => formatTime(instant, scale);
  const instants = citedPlaces(result.explanation).flatMap((place) => parseRational(place.time ?? '') ?? []);
  const cited = instants
    .map((instant) => segments.findIndex((segment) => reaches(segment, instant)))
    .filter((index) => index >= 0);
  const links = abridged(segments.length, MAX_SEGMENTS, [loop?.start, cited.at(-1)]).map(
    (index, place, shown): Link => {
      const { from, fromOpen, to, toOpen } = segments[index];
      const holding = atoms.filter((atom) => signal.truth(atom)[index]);
      const names = holding.map(
        ({ name, left, relation, right }) => name ?? `${left?.text} ${relation} ${right?.text}`,
      );
      return {
        id: index,
        above: `${fromOpen ? '(' : '['}${time(from)}, ${time(to)}${toOpen ? ')' : ']'}`,
        lines: [names.join(', ') || '–'],
        emphasis: cited.includes(index) ? 'marked' : 'plain',
        skipped: place && index - shown[place - 1] - 1,
      };
    },
  );
  const caption = `The segments, with the property's atoms that hold in each${cited.length ? '; the explanation names those in red' : ''}.`;
  return chainOf(links, 'segment', caption, loop && loopEdge(segments.length - 1, loop.start));
}
