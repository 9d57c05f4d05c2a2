import type { EmbeddedProperty } from '@tensekit/kernel';
import { allOf, make, not, print, type Formula } from '@tensekit/syntax';
import type { Circuit } from './circuit';
import type { Signal, Signals } from './signals';

export interface CircuitProperty extends EmbeddedProperty {
  /** What a witness calls it: `b0`, `j1`. */
  readonly place: string;
}

const atomOf = ({ name }: Signal): Formula => make('atom', [], { name });

/** No bad state is reached, and no fair path meets all the literals of a justice property again and again. */
export function propertiesOf(circuit: Circuit, { all }: Signals, file: string): CircuitProperty[] {
  const { bad, outputs, justice, symbols } = circuit;
  const common = { logic: 'ltl', location: { file } };
  const [section, wires] = bad.length || justice.length ? ['b', bad] : ['o', outputs];
  const invariants = all
    .filter((signal) => signal.section === section)
    .map((signal, index) => {
      const good = signal.wire === wires[index] ? not(atomOf(signal)) : atomOf(signal);
      return {
        ...common,
        name: symbols.get(signal.place) ?? signal.place,
        place: `b${index}`,
        kind: 'invar',
        semantics: 'reachable',
        formula: make('G', [good]),
        text: `G ${print(good)}`,
      };
    });
  const recurring = all.filter((signal) => signal.section === 'j').map(atomOf);
  let taken = 0;
  const liveness = justice.map(({ length }, index) => {
    const atoms = recurring.slice(taken, (taken += length));
    return {
      ...common,
      name: symbols.get(`j${index}`) ?? `j${index}`,
      place: `j${index}`,
      kind: 'ltl',
      formula: not(allOf(atoms.map((atom) => make('G', [make('F', [atom])])))),
      text: length ? `!(${atoms.map((atom) => `G F ${print(atom)}`).join(' & ')})` : 'false',
    };
  });
  return [...invariants, ...liveness];
}
