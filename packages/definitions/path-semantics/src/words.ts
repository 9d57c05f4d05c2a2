import type { Account, Place, Run } from '@tensekit/kernel';
import { breachedWord, casesOf, isExplainable, type Breach, type Word } from '@tensekit/models';
import { FALSE, isAtom, testOf, TRUE, type Formula } from '@tensekit/syntax';
import { atomsOn, sceneAt, valuesIn } from '@tensekit/terms';
import { columnsAround, focusOf, reasonsAlong } from './reasons';
import { Trail } from './trail';

/** In a longer word a timeline stops at the breach, as the next one may be millions of rows away. */
const LONG_WORD = 100_000;

function trailOf(word: Word, formula: Formula, run: Run): Trail {
  const atoms = atomsOn(word, run);
  const given = (node: Formula): ((index: number) => boolean) | undefined => {
    if (node === TRUE || node === FALSE) return () => node === TRUE;
    if (!isAtom(node)) return undefined;
    return atoms(node);
  };
  return new Trail({ length: word.length, loop: word.loop?.start, given }, formula, run);
}

function firstFailingCase(word: Word, formula: Formula, run: Run): Word | undefined {
  for (const one of casesOf(word)) if (!trailOf(one, formula, run).holds(formula, 0)) return one;
  return undefined;
}

export function holdsOnWord(word: Word, formula: Formula, run: Run): boolean {
  return firstFailingCase(word, formula, run) === undefined;
}

/** Whether the formula is `G φ`, and `φ` fails at this event. */
function breaksAt(trail: Trail, { op, args, strict }: Formula, event: number | undefined): event is number {
  return (
    op === 'G' && event !== undefined && event >= (strict ? 1 : 0) && event < trail.size && !trail.holds(args[0], event)
  );
}

export function confirmBreach(word: Word, formula: Formula, breach: Breach, run: Run): boolean {
  const { caseIndex, event } = breach;
  if (word.cases && caseIndex === undefined) return !holdsOnWord(word, formula, run);
  if (word.cases && caseIndex !== undefined && !(caseIndex >= 0 && caseIndex < word.cases.count)) return false;
  const trail = trailOf(breachedWord(word, breach), formula, run);
  if (breaksAt(trail, formula, event)) return true;
  // An event of a loop may break the formula only in a later round.
  const eventDecides = formula.op === 'G' && event !== undefined && !trail.loops;
  return !eventDecides && !trail.holds(formula, 0);
}

function wordToExplain(word: Word, formula: Formula, breach: Breach | undefined, run: Run): Word {
  if (!word.cases || breach?.caseIndex !== undefined) return breach ? breachedWord(word, breach) : word;
  return (breach && firstFailingCase(word, formula, run)) ?? word.slice(0, word.cases.offsets[1]);
}

export function explainWord(
  log: Word,
  formula: Formula,
  breach: Breach | undefined,
  run: Run,
): Account<number> | undefined {
  const word = wordToExplain(log, formula, breach, run);
  if (!isExplainable(word, breach)) return undefined;
  const trail = trailOf(word, formula, run);
  const named = breach?.event;
  const event = breaksAt(trail, formula, named) ? named : undefined;
  const isBroken = (node: Formula, position: number): boolean =>
    node === formula && event !== undefined && position + Number(formula.strict ?? false) <= event;
  const place = (position: number): Place => {
    const { row, time } = word.describe(trail.index(position));
    const round = trail.round(position);
    return {
      label: `row ${row}${round > 1 ? `, round ${round}` : ''}`,
      position: trail.index(position),
      row,
      ...(time !== undefined && { time }),
    };
  };
  return {
    start: 0,
    columns: columnsAround(
      event ?? focusOf(trail, formula),
      event !== undefined && trail.size > LONG_WORD ? event + 1 : trail.size,
    ),
    judge: {
      place,
      holds: (node, position) => !isBroken(node, position) && trail.holds(node, position),
      reasons: (node, position) =>
        isBroken(node, position)
          ? { claims: [{ formula: node.args[0], point: event ?? 0 }] }
          : isAtom(node)
            ? { claims: [], note: testOf(node) && valuesIn(node, sceneAt(word, trail.index(position)), run) }
            : reasonsAlong(trail, node, position),
    },
  };
}
