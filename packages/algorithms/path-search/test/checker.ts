import { createChecker, type CheckJob } from '@tensekit/kernel';
import { json } from '@tensekit/format-json';
import { ctl } from '@tensekit/logic-ctl';
import { ctlStar } from '@tensekit/logic-ctl-star';
import { ltl } from '@tensekit/logic-ltl';
import { ctlFixpoints } from '@tensekit/procedure-ctl';
import { ctlStarAutomata } from '@tensekit/procedure-ctl-star';
import { invariantSearch } from '@tensekit/procedure-invariant';
import { ltlAutomata } from '@tensekit/procedure-ltl';
import { ltlSat } from '@tensekit/procedure-ltl-sat';
import { finite } from '@tensekit/semantics-finite';
import { infinite } from '@tensekit/semantics-infinite';
import { reachable } from '@tensekit/semantics-reachable';
import { formulas } from '@tensekit/testing';

export const checker = createChecker({
  plugins: [
    json,
    ltl,
    ctl,
    ctlStar,
    infinite,
    finite,
    reachable,
    invariantSearch,
    ltlAutomata,
    ctlFixpoints,
    ctlStarAutomata,
    ltlSat,
  ].map((plugin) => plugin()),
});

const FUTURE = { unary: ['X', 'WX', 'F', 'G', 'F', 'G', 'F+', 'G+'], binary: ['U', 'R', 'W', 'U+'] };

export const ltlFormulas = (atoms = ['p', 'q'], depth = 3) =>
  formulas({
    atoms,
    depth,
    unary: [...FUTURE.unary, 'Y', 'Z', 'O', 'H', 'O+', 'H+'],
    binary: [...FUTURE.binary, 'S', 'T', 'S+'],
  });

export const ctlStarFormulas = (depth = 3) =>
  formulas({ depth, unary: [...FUTURE.unary, 'A', 'E', 'AG', 'EF', 'AF', 'EG', 'AX'], binary: FUTURE.binary });

/** The binary operators are drawn with their quantifier, which then moves in front. */
export const ctlFormulas = (depth = 3) =>
  formulas({
    depth,
    unary: ['AX', 'EX', 'AF', 'EF', 'AG', 'EG', 'A WX', 'A', 'E'],
    binary: ['AU', 'EU', 'AR', 'ER', 'AW', 'EW'],
  }).map(quantified);

function quantified(text: string): string {
  const match = / ([AE])([URW]) \(/.exec(text);
  if (!match) return text;
  const across = (from: number, by: number) => {
    let at = from;
    for (let open = 0; (open += Number(text[at] === '(') - Number(text[at] === ')')) !== 0;) at += by;
    return at;
  };
  const rightStart = match.index + 4;
  const [start, end] = [across(match.index - 1, -1), across(rightStart, 1) + 1];
  return quantified(
    `${text.slice(0, start)}${match[1]} (${text.slice(start, match.index)} ${match[2]} ${text.slice(rightStart, end)})${text.slice(end)}`,
  );
}

/** Runs a procedure, and expects the verdict of the definition and a counterexample that the definition confirms. */
export function expectDefinition(procedure: string, job: CheckJob) {
  const result = checker.checkSync({ ...job, procedure });
  const { verdict, message } = checker.checkSync({ ...job, procedure: 'definition' });
  expect([result.verdict, result.message]).toEqual([verdict, message]);
  expect(['holds', 'fails']).toContain(verdict);
  if (verdict === 'fails') expect(result.replayed).toBe(true);
  return result;
}

/** A JSON structure from lines such as `s0 p q > s0 s1`. The first state is initial. */
export function structure(lines: string[], fairness?: string[][]) {
  const rows = lines.map((line) => line.split('>').map((part) => part.trim().split(' ')));
  const states = Object.fromEntries(rows.map(([[name, ...labels], next]) => [name, { labels, next }]));
  return { kind: 'kripke', initial: [rows[0][0][0]], atoms: ['p', 'q'], states, ...(fairness && { fairness }) };
}
