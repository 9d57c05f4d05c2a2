// The state graphs of TLC's `-dump dot`. A node's label lists its variables, and an initial node is filled.
import type { DotNode, Drawing } from './parser';
import { parseTlaValue, type TlaValue } from './tla-values';

export type Valuation = ReadonlyMap<string, TlaValue>;

const FINGERPRINT = /^-?\d+$/;
const ASSIGNMENT = /^\s*(\w+)\s*=\s*([^]+)$/;

const attribute = ({ attributes }: DotNode, name: string): string => attributes.get(name)?.text ?? '';

export const isTlcDump = ({ name, nodes }: Drawing): boolean =>
  (name === 'DiskGraph' && nodes.some((node) => ASSIGNMENT.test(attribute(node, 'label')))) ||
  nodes.some((node) => /^\/\\\\ *\w+ *=/.test(attribute(node, 'label')));

/** With `colorize`, a box for each action explains the colours. */
export const isLegend = (node: DotNode): boolean =>
  !FINGERPRINT.test(node.name.text) && attribute(node, 'shape') === 'record' && !attribute(node, 'label').includes('=');

/** With `constrained`, the successors that a constraint cuts off are drawn too, filled in another colour. */
export const isCutOff = (node: DotNode): boolean => attribute(node, 'fillcolor') === 'lightyellow';

export const isFilled = (node: DotNode): boolean => /\bfilled\b/.test(attribute(node, 'style')) && !isCutOff(node);

/** A step that a constraint forbids has that constraint on a second line. */
export const isForbidden = (label = ''): boolean => label.includes('\n');

/** The name of an edge's action, without its arguments. Under `-difftrace` a label holds values instead. */
export const actionOf = (label = ''): string => /^[\w!]+(?=\(|$)/.exec(label)?.[0] ?? '';

/** Reads the variables of nodes. Equal values are one object. */
export function valuationReader(): (node: DotNode) => Valuation | undefined {
  const values = new Map<string, TlaValue>();
  function valueOf(text: string): TlaValue {
    const value = values.get(text) ?? parseTlaValue(text) ?? { kind: 'simple', text: text.replace(/\s+/g, ' ') };
    values.set(text, value);
    return value;
  }
  return (node) => {
    const valuation = new Map<string, TlaValue>();
    // Under `-difftrace` the label has only what changed, and the tooltip all.
    for (const name of ['tooltip', 'label']) {
      const text = attribute(node, name).replace(/\\([^])/g, (_, sign: string) => ('nl'.includes(sign) ? '\n' : sign));
      for (const conjunct of text.split(/^\/\\/m).filter((part) => part.trim())) {
        const [, variable, value] = ASSIGNMENT.exec(conjunct) ?? [];
        if (variable !== undefined) valuation.set(variable, valueOf(value.trim()));
        else if (name === 'label') return undefined;
      }
    }
    return valuation.size ? valuation : undefined;
  };
}
