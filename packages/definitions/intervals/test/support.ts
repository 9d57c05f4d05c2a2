import { json } from '@tensekit/format-json';
import { createChecker } from '@tensekit/kernel';
import { hs } from '@tensekit/logic-hs';
import { computationTree } from '@tensekit/semantics-computation-tree';
import { finiteIntervals } from '@tensekit/semantics-finite-intervals';
import { stateBased } from '@tensekit/semantics-state-based';
import { traceBased } from '@tensekit/semantics-trace-based';

export const plugins = [json(), hs(), stateBased(), computationTree(), traceBased(), finiteIntervals()];
export const checker = createChecker({ plugins });

type Related = (x: number, y: number, v: number, z: number) => boolean;

const DIRECT: Record<string, Related> = {
  A: (_x, y, v) => y === v,
  L: (_x, y, v) => y < v,
  B: (x, y, v, z) => x === v && z < y,
  E: (x, y, v, z) => y === z && x < v,
  D: (x, y, v, z) => x < v && z < y,
  O: (x, y, v, z) => x < v && v < y && y < z,
};

/** Allen's table: whether [x,y] has the relation to [v,z]. */
export const ALLEN: Record<string, Related> = {
  ...DIRECT,
  ...Object.fromEntries(
    Object.entries(DIRECT).map(([name, related]) => [`${name}i`, ((x, y, v, z) => related(v, z, x, y)) as Related]),
  ),
  G: (x, y, v, z) => x <= v && z <= y,
};

export const MODALITIES = Object.keys(ALLEN).flatMap((name) => [`<${name}>`, `[${name}]`]);
