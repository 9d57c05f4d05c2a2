import type { Value } from '@tensekit/kernel';
import {
  codeOf,
  FAULT,
  INPUT,
  locationOf,
  NEXT,
  readsOf,
  termsUsing,
  type Fault,
  type Read,
  type Scalar,
  type Symbols,
  type Term,
} from '@tensekit/smv';
import { InputError } from '@tensekit/syntax';
import type { Registers } from '../compile/layout';
import { collectValues, compileCondition } from '../compile/program';
import { NO_STATE, type Store } from './store';

const STEPS_SHOWN = 12;

/** The number of the error that makes a fault term true: it follows the operands that are true down to a mark. */
function causeOf(fault: Term, registers: Registers): number {
  const holds = (term: Term): boolean => compileCondition(term, registers)();
  const isCause = (term: Term): boolean => (term.uses & FAULT) !== 0 && term.op !== 'not' && holds(term);
  const inner = ({ op, args }: Term): Term | undefined => {
    if (op !== 'case') return args.find(isCause);
    const taken = args.findIndex((arg, i) => i % 2 === 0 && i + 1 < args.length && holds(arg));
    return (taken < 0 ? args.slice(-1) : args.slice(taken, taken + 2)).find(isCause);
  };
  let term: Term | undefined = fault;
  while (term && term.op !== 'fault') term = inner(term);
  return Number((term ?? termsUsing([fault], FAULT).find((part) => part.op === 'fault' && holds(part)))?.value);
}

const spell = (value: Value): string => (typeof value === 'boolean' ? String(value).toUpperCase() : String(value));

function messageOf({ message, assigned }: Fault, registers: Registers, symbols: Symbols): string {
  if (!assigned) return message;
  const { term, variable } = assigned;
  const { domain, type } = variable;
  let stray: Scalar | undefined;
  const add = (value: Scalar): void => void (stray ??= codeOf(domain, value) < 0 ? value : undefined);
  const addRange = (low: Scalar, high: Scalar): void => {
    for (const value of [low, high]) add(value);
    for (let value = low; value <= high && stray === undefined; value++) add(value);
  };
  collectValues(term, registers, { add, addRange });
  const values = domain.values
    ? `{${domain.values.map((value) => symbols.show(type, value)).join(', ')}}`
    : `${domain.low}..${domain.high}`;
  return `${message} would be ${stray === undefined ? 'a value that' : `${symbols.show(term.type, stray)}, which`} is outside ${values}`;
}

/** The first and the last state in full, and between them what changes. */
function pathLines(store: Store, state: number): string[] {
  const path = store.pathTo(state);
  const line = (step: number): string => {
    const isWhole = step === 0 || step === path.length - 1;
    const before = isWhole ? {} : store.describeState(path[step - 1]);
    const changes = Object.entries(store.describeState(path[step])).filter(([name, value]) => before[name] !== value);
    return `  ${step}: ${changes.map(([name, value]) => `${name} = ${spell(value)}`).join(', ')}`;
  };
  const steps = [...path.keys()];
  if (path.length <= 2 * STEPS_SHOWN + 1) return steps.map(line);
  return [
    ...steps.slice(0, STEPS_SHOWN).map(line),
    `  … ${path.length - 2 * STEPS_SHOWN} more`,
    ...steps.slice(-STEPS_SHOWN).map(line),
  ];
}

function choicesLine(store: Store, fault: Term, registers: Registers, isInitial: boolean): string {
  const { selector, symbols } = store.system;
  const show = ({ uses, variable }: Read): string => {
    const value =
      uses === INPUT
        ? registers.inputs.read(registers.input, variable)
        : registers.states.read(registers.next, variable);
    return `${uses === INPUT || isInitial ? variable.name : `next(${variable.name})`} = ${spell(symbols.show(variable.type, value))}`;
  };
  const reads = new Set([
    ...(selector && !isInitial && fault.uses & (INPUT | NEXT) ? [selector.now] : []),
    ...readsOf([fault], INPUT | NEXT),
  ]);
  return reads.size ? `, with ${[...reads].map(show).join(', ')}` : '';
}

/** The error for a fault term that is true of the registers, which hold `state` and what was chosen in it. */
export function runTimeError(store: Store, fault: Term, registers: Registers, state: number): InputError {
  const { faults, symbols } = store.system;
  const cause = faults[causeOf(fault, registers)];
  const choices = choicesLine(store, fault, registers, state === NO_STATE);
  return new InputError({
    code: cause.code,
    message: messageOf(cause, registers, symbols),
    location: locationOf(cause.span),
    details:
      state === NO_STATE
        ? [`in an initial state${choices}`]
        : [`in the last state of this path${choices}:`, ...pathLines(store, state)],
  });
}
