import type { Finding, Model, Report, Reporter } from '@tensekit/kernel';
import { isPath } from '@tensekit/models';
import { InputError, printable } from '@tensekit/syntax';
import { widthOf } from './circuit';
import type { CircuitModel } from './model';

const isCircuit = (model: Model): model is CircuitModel => (model as Partial<CircuitModel>).format === 'aiger';

/** The first values of the latches, and then the inputs of each state. */
function stimulus(model: CircuitModel, states: readonly number[]): string[] {
  const { circuit } = model;
  const bits = (state: number, from: number, to: number): string =>
    model
      .valuesAt(state)
      .slice(1 + from, 1 + to)
      .join('');
  return [bits(states[0], circuit.inputs, widthOf(circuit)), ...states.map((state) => bits(state, 0, circuit.inputs))];
}

function linesOf(model: CircuitModel, { result, question, evidence }: Finding): string[] {
  const own = model.properties.find(({ name, formula }) => name === result.name && formula === question?.formula);
  // The format has no name for a property that is not in the file.
  const property = own?.place ?? `c ${printable(result.name ?? '')}`;
  if (isPath(evidence)) return ['1', property, ...stimulus(model, evidence.states), '.'];
  return [result.verdict === 'holds' ? '0' : '2', property, '.'];
}

function render({ model, name, findings }: Report): string {
  if (!model) return '';
  if (!isCircuit(model)) {
    const message = 'an AIGER witness is only for an AIGER circuit';
    throw new InputError({ code: 'bad-output', message, hint: 'a .vcd file takes any path', location: { file: name } });
  }
  // Simulators read only the first witness.
  const ordered = [...findings].sort((a, b) => Number(isPath(b.evidence)) - Number(isPath(a.evidence)));
  return ordered.flatMap((finding) => linesOf(model, finding).map((line) => `${line}\n`)).join('');
}

export const witnessReporter: Reporter = {
  id: 'aiger-witness',
  title: "A circuit's verdicts and counterexamples, in the witness format of AIGER",
  extensions: ['.aiw', '.wit'],
  render,
};
