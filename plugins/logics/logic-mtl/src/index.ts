import { definePlugin, flagOption, type Logic, type Plugin } from '@tensekit/kernel';
import { ltlOperators } from '@tensekit/logic-ltl';
import { isSignal, isWord } from '@tensekit/models';
import { InputError, subformulas, type Formula, type Operator } from '@tensekit/syntax';
import { findAggregate, termRefusal, windowOperator, windowRefusal } from '@tensekit/terms';
import { mtlFragments } from './fragments';

export { beyondExistential } from './fragments';

export const mtlOperators: readonly Operator[] = [
  ...ltlOperators.map((operator) =>
    [...'FGURWOHSTXY'].includes(operator.op) ? { ...operator, bounded: true } : operator,
  ),
  windowOperator,
];

const STEPS = new Set(['X', 'WX', 'Y', 'Z']);

function noSteps(about: Formula): InputError {
  return new InputError({
    code: 'no-next-instant',
    message: `${about.op} has no meaning under the continuous semantics, where no instant is next to another`,
    hint: `use ${about.op.endsWith('X') ? 'F+' : 'O+'} with a time bound, or the pointwise semantics on a word`,
    about,
  });
}

/** The semantics of every timed logic. */
export const timedSemantics: Logic['semantics'] = (model, formula, options) => {
  if (model && !isSignal(model) && !(isWord(model) && model.times)) {
    return { reason: 'it needs a word with times, or a signal' };
  }
  const refusal = termRefusal(model, formula) ?? windowRefusal(model, formula);
  if (refusal) return refusal;
  const held = flagOption(options, 'hold');
  if (held && options.semantics === 'pointwise') {
    const message = '--hold says what is true between rows, and the pointwise semantics never looks there';
    throw new InputError({ code: 'bad-option', message, hint: 'leave out --hold or --semantics pointwise' });
  }
  const dense = held || isSignal(model);
  const step = subformulas(formula).findLast(({ op }) => STEPS.has(op));
  if (step && (dense || options.semantics === 'continuous')) throw noSteps(step);
  const window = findAggregate(formula);
  if (window && (dense || options.semantics === 'continuous')) {
    const message = 'a window ranges over rows, so it has no meaning under the continuous semantics';
    throw new InputError({
      code: 'no-rows',
      message,
      hint: 'use the pointwise semantics, without --hold',
      about: window,
    });
  }
  return dense ? ['continuous'] : (step ?? window) ? ['pointwise'] : ['pointwise', 'continuous'];
};

const logic: Logic = {
  id: 'mtl',
  title: 'Metric temporal logic, with past',
  rank: 50,
  operators: mtlOperators,
  fragments: mtlFragments,
  semantics: timedSemantics,
};

export const mtl = (): Plugin => definePlugin({ name: '@tensekit/logic-mtl', logics: [logic] });
