/** The structure of a pattern. What a single character or an anchor means is left to the built-in engine. */
export type Node =
  /** One character. `literal` is that character, if the source spells just one. */
  | { readonly kind: 'character'; readonly source: string; readonly literal?: string }
  | { readonly kind: 'anchor'; readonly source: string }
  | { readonly kind: 'sequence'; readonly parts: readonly Node[] }
  | { readonly kind: 'choice'; readonly parts: readonly Node[] }
  | { readonly kind: 'group'; readonly index: number; readonly body: Node }
  | { readonly kind: 'look'; readonly behind: boolean; readonly negated: boolean; readonly body: Node }
  | { readonly kind: 'reference'; readonly group: number | string }
  | Repeat;

export interface Repeat {
  readonly kind: 'repeat';
  readonly min: number;
  readonly max: number;
  readonly lazy: boolean;
  readonly body: Node;
  /** The groups inside it are those from the first up to the second. */
  readonly groups: readonly [number, number];
}

export interface Tree {
  readonly root: Node;
  /** With the whole match as group 0. */
  readonly groupCount: number;
  readonly names: ReadonlyMap<string, number>;
}

/** Whether a node may match without taking a character. */
export function mayBeEmpty(node: Node): boolean {
  switch (node.kind) {
    case 'character':
      return false;
    case 'sequence':
      return node.parts.every(mayBeEmpty);
    case 'choice':
      return node.parts.some(mayBeEmpty);
    case 'group':
      return mayBeEmpty(node.body);
    case 'repeat':
      return node.min === 0 || mayBeEmpty(node.body);
    default:
      return true;
  }
}

/** The parts that follow one another, through groups. */
export function stepsOf(node: Node): readonly Node[] {
  if (node.kind === 'group') return stepsOf(node.body);
  return node.kind === 'sequence' ? node.parts.flatMap(stepsOf) : [node];
}

/** The longest run of plain characters that every match holds. */
export function requiredLiteral(root: Node): string | undefined {
  let [longest, run] = ['', ''];
  for (const step of stepsOf(root)) {
    run = step.kind === 'character' && step.literal !== undefined ? run + step.literal : '';
    if (run.length > longest.length) longest = run;
  }
  return longest || undefined;
}
