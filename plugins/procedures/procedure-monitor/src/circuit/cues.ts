import { allOf, anyOf, expressionsOf, FALSE, fold, TRUE, type Formula } from '@tensekit/syntax';
import { variableOf } from '../core';

/** The value of `field` at the row that `variable` names equals that of `column` now or, without one, is missing. */
export interface Link {
  readonly variable: string;
  readonly field: string;
  readonly column?: string;
}

/** One way in which a formula may come to hold: at a row where `when` does, for the bindings that meet the links. */
export interface Cue {
  readonly when: Formula;
  readonly links: readonly Link[];
}

const MAX_CUES = 16;
const ANY_ROW: readonly Cue[] = [{ when: TRUE, links: [] }];

/** Names a value that a formula reads through a variable. */
const slotOf = ({ variable, field }: Link): string => JSON.stringify([variable, field]);

export function linkOf(node: Formula): Link | undefined {
  const { op, left, relation, right, name = '' } = node;
  if (op === 'absent') return { variable: variableOf(node), field: name };
  if (relation !== '=' || left?.kind !== 'name' || right?.kind !== 'field') return undefined;
  return { variable: right.variable, field: right.text, column: left.text };
}

/** Joins the cues that have the same links. If there are still too many, it gives up their links. */
function merged(cues: readonly Cue[]): readonly Cue[] {
  const groups = new Map<string, Cue[]>();
  for (const cue of cues) {
    const key = JSON.stringify(cue.links);
    if (!groups.get(key)?.push(cue)) groups.set(key, [cue]);
  }
  const whenAny = (group: readonly Cue[]): Formula => anyOf(group.map(({ when }) => when));
  if (groups.size > MAX_CUES) return [{ when: whenAny(cues), links: [] }];
  const joined = [...groups.values()].map((group) => ({ when: whenAny(group), links: group[0].links }));
  return joined.filter(({ when }) => when !== FALSE);
}

function together(some: readonly Cue[], others: readonly Cue[]): readonly Cue[] {
  return merged(
    some.flatMap((a) => others.map((b) => ({ when: allOf([a.when, b.when]), links: [...a.links, ...b.links] }))),
  );
}

/** Where none of these cues is met, the formula of the core is false, and known to be. */
export function cuesOf(core: Formula, isColumn: (core: Formula) => boolean): readonly Cue[] {
  return fold<readonly Cue[]>(core, (node, operands) => {
    const link = linkOf(node);
    if (link) return [{ when: TRUE, links: [link] }];
    if (isColumn(node)) return node === FALSE ? [] : [{ when: node, links: [] }];
    if (node.op === 'or') return merged(operands.flat());
    if (node.op === 'and') return operands.reduce(together);
    if (node.op !== 'let') return ANY_ROW;
    const outer = ({ variable }: Link): boolean => variable !== node.binds;
    return merged(operands[0].map(({ when, links }) => ({ when, links: links.filter(outer) })));
  });
}

/** The cues, each cut down to one link for every value that all of them compare, in the same order. */
export function aligned(cues: readonly Cue[]): Cue[] {
  const linkFor = ({ links }: Cue, slot: string): Link | undefined =>
    links.find((link) => link.column !== undefined && slotOf(link) === slot);
  const slots = [...new Set(cues[0]?.links.map(slotOf))].filter((slot) => cues.every((cue) => linkFor(cue, slot)));
  return cues.map((cue) => ({ when: cue.when, links: slots.map((slot) => linkFor(cue, slot) as Link) }));
}

/** Whether the formula learns nothing through its free variables but the values of these links. */
export function readsOnly(core: Formula, links: readonly Link[]): boolean {
  const slots = new Set(links.map(slotOf));
  const prying = fold<readonly string[]>(core, (node, operands) => {
    const { op, left, right, test, variables = [], binds, name = '' } = node;
    const fields = (test ? expressionsOf(test) : [left, right]).flatMap((term) =>
      term?.kind === 'field' ? { variable: term.variable, field: term.text } : [],
    );
    if (op === 'absent') fields.push({ variable: variables[0], field: name });
    const own = fields.filter((field) => !slots.has(slotOf(field))).map(({ variable }) => variable);
    const all = [...own, ...(op === 'absent' ? [] : variables), ...operands.flat()];
    return [...new Set(all)].filter((variable) => variable !== binds);
  });
  return !prying.length;
}
