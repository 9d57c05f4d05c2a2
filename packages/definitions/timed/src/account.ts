/** Puts the findings of a `Definition` into words. */
import type { Account, Claim, Place } from '@tensekit/kernel';
import { formatElapsed, formatTime } from '@tensekit/models';
import { compareRationals, testOf, type Formula } from '@tensekit/syntax';
import { persistenceOf, valuesIn } from '@tensekit/terms';
import type { Definition, Finding } from './definition';
import type { Moment, Point } from './flow';
import { constraintOf, searchOf, type Search } from './operators';

interface Reasons {
  readonly claims: readonly Claim<Point>[];
  readonly note?: string;
}

function noteOnStep({ end, tried }: Finding, { direction }: Search): string | undefined {
  if (end === 'ended') return direction > 0 ? 'no event follows' : 'no event comes before';
  const unseen = end !== 'found' && !tried;
  return unseen ? `the ${direction > 0 ? 'next' : 'previous'} event is outside the time allowed` : undefined;
}

function noteOnSearch(
  { end, tried }: Finding,
  { direction, sought, keep }: Search,
  deadline: string | undefined,
): string | undefined {
  const operand = keep ? 'its right operand' : 'its operand';
  const throughout = tried ? `${operand} ${sought ? 'never holds' : 'always holds'}` : 'there is nothing';
  switch (end) {
    case 'found':
      return keep && `its left operand ${sought ? 'holds' : 'fails'} all the way there`;
    case 'blocked':
      return sought ? 'its left operand fails before its right one is met' : 'its left operand releases its right one';
    case 'late':
      if (direction < 0) return `${throughout} as far back as ${deadline}`;
      return sought ? `the deadline passed at ${deadline}` : `${throughout} up to ${deadline}`;
    case 'ended':
      if (direction < 0) return `${throughout} back to the start`;
      return sought && deadline ? `the input ends, and the deadline is ${deadline}` : `${throughout} up to the end`;
    default:
      return `${throughout}, however often the loop repeats`;
  }
}

/** How many moments an explanation looks through for one that says more than the others. */
const LOOKAHEAD = 200;

/** The part of a goal that says when it is in play: the premise of an implication, or the first of a conjunction. */
function cueOf(goal: Formula, sought: boolean): Formula | undefined {
  return goal.op === (sought ? 'and' : 'implies') ? goal.args[0] : undefined;
}

/** For a search that found nothing: its first near miss in time, and the first witness or near miss that is too late. */
function nearMisses(definition: Definition, formula: Formula, search: Search, point: Point): Moment[] {
  const { goal, sought, direction } = search;
  const cue = cueOf(goal, sought);
  const { admits, deadline } = definition.windowOf(formula, search, point);
  let inTime: Moment[] = [];
  let looked = 0;
  for (const moment of definition.stages(formula, search, point, [])) {
    const late = deadline && compareRationals(moment.time, deadline) === direction;
    if (++looked > LOOKAHEAD || (late && !sought)) break;
    const wanted = late || (cue && !inTime.length && admits(moment.time));
    if (!wanted || !definition.holds(cue ?? goal, { ...point, moment })) continue;
    if (late) return [...inTime, moment];
    inTime = [moment];
  }
  return inTime;
}

function reasonsOfSearch(definition: Definition, formula: Formula, search: Search, point: Point): Reasons {
  const finding = definition.find(formula, search, point);
  const { end, at, tried, deadline } = finding;
  const claim = (operand: Formula, moment: Moment): Claim<Point> => ({ formula: operand, point: { ...point, moment } });
  const { goal, keep, step } = search;
  const shown = end === 'found' && at ? [at] : tried ? [tried] : [];
  if (step) return { claims: shown.map((moment) => claim(goal, moment)), note: noteOnStep(finding, search) };
  const misses = end === 'found' || end === 'blocked' ? [] : nearMisses(definition, formula, search, point);
  const claims = (misses.length ? misses : shown).map((moment) => claim(goal, moment));
  if (end === 'blocked' && at && keep) claims.push(claim(keep, at));
  const note = noteOnSearch(finding, search, deadline && formatTime(deadline, definition.flow.scale));
  const last = misses.at(-1);
  const isLate = last && deadline && compareRationals(last.time, deadline) === search.direction;
  if (!isLate) return { claims, note };
  return {
    claims,
    note: `${note}, and ${definition.flow.place(last).label} is too ${search.direction > 0 ? 'late' : 'early'}`,
  };
}

function reasonsOf(definition: Definition, formula: Formula, point: Point): Reasons {
  if (formula.op === 'let') return { claims: [{ formula: formula.args[0], point: definition.bind(formula, point) }] };
  const constraint = constraintOf(formula);
  if (constraint) {
    const elapsed = formatElapsed(definition.elapsed(constraint.clock, point), definition.flow.scale);
    return { claims: [], note: `${constraint.clock} is ${elapsed}` };
  }
  const scene = testOf(formula) && definition.sceneAt(point);
  if (scene) return { claims: [], note: valuesIn(formula, scene) };
  const always = formula.op === 'W' && persistenceOf(formula);
  if (always && definition.holds(always, point)) return { claims: [{ formula: always, point }] };
  const search = searchOf(formula);
  return search ? reasonsOfSearch(definition, formula, search, point) : { claims: [] };
}

function placeOf({ flow }: Definition, { moment, clocks }: Point): Place {
  const bindings = Object.fromEntries([...clocks].map(([clock, time]) => [clock, formatTime(time, flow.scale)]));
  return { ...flow.place(moment), ...(clocks.size > 0 && { bindings }) };
}

/** The account of a formula at the start of the flow, with a timeline over the given moments. */
export function accountOf(definition: Definition, columns: readonly Moment[]): Account<Point> {
  return {
    judge: {
      holds: (formula, point) => definition.holds(formula, point),
      reasons: (formula, point) => reasonsOf(definition, formula, point),
      place: (point) => placeOf(definition, point),
    },
    start: definition.start,
    columns: columns.map((moment) => ({ ...definition.start, moment })),
  };
}
