import { flagOption, type Delegate, type Outcome, type Question, type Run, type Work } from '@tensekit/kernel';
import { lengthIs } from '@tensekit/logic-hs';
import { Valuations, type Arena, type Reader } from '@tensekit/refinement';
import { and, not } from '@tensekit/syntax';
import { compile, judgedFormula, semanticsOf } from './compile';

/** Keeps the paths of which the automaton accepts every prefix or, if paths are finite, the whole. */
function keepAccepted(arena: Arena, { dfa, colouring }: Reader): void {
  const colours = arena.coloursOf(colouring);
  const isFinite = arena.stage.ends !== undefined;
  arena.refine({
    start: 0,
    send: (at) => at,
    receive(at, state, tags) {
      tags[0] = dfa.next[at * dfa.letters + colours[state]];
      return isFinite || dfa.accepting[tags[0]] ? 1 : 0;
    },
    mayEnd: (at) => dfa.accepting[at] === 1,
  });
}

/** Searches the model of all valuations for a word that satisfies the formula. */
export function* satisfy(question: Question<undefined>, run: Run, checker: Delegate): Work<Outcome> {
  const finite = semanticsOf(question).finite === true;
  const valuations = new Valuations(question.formula, finite, question.options, run);
  const { arena } = valuations;
  // Under `strict` a word of one event has no interval, and is no example of anything.
  const needsTwo = finite && flagOption(question.options, 'strict');
  const formula = needsTwo ? and(not(lengthIs(1)), question.formula) : judgedFormula(question);
  keepAccepted(arena, yield* compile({ ...question, formula }, arena, (atom) => valuations.colouringOf(atom), checker));
  const walk = arena.pathFrom(arena.stage.graph.initial);
  return walk ? { verdict: 'sat', evidence: valuations.example(walk) } : { verdict: 'unsat' };
}
