import { isIntervalSemantics, type IntervalSemantics } from '@tensekit/intervals';
import { flagOption, Stop, type Delegate, type Question, type Work } from '@tensekit/kernel';
import { expandModalities, lengthIs, relationOf } from '@tensekit/logic-hs';
import {
  boardOf,
  buildBottomUp,
  connectiveOf,
  type Arena,
  type Board,
  type Colouring,
  type Colours,
  type Reader,
} from '@tensekit/refinement';
import { fold, make, or, type Formula } from '@tensekit/syntax';
import { IntervalAutomata } from './interval-automata';

const OPERAND = make('operand');

const DIAMONDS = {
  '<A>': 'meeting',
  '<Ai>': 'metBy',
  '<B>': 'properPrefix',
  '<Bi>': 'rightExtension',
  '<E>': 'properSuffix',
  '<Ei>': 'leftExtension',
} as const;

/** The semantics that says what lies before and after an interval. */
export function semanticsOf({ definition, semantics }: Question): IntervalSemantics {
  if (isIntervalSemantics(definition)) return definition;
  throw new Stop(`hs-automata needs the plugin that defines the ${semantics} semantics of hs`);
}

/** The question's formula, made true of the intervals that are too short to be judged. */
export const judgedFormula = ({ formula, options }: Pick<Question, 'formula' | 'options'>): Formula =>
  flagOption(options, 'strict') ? or(lengthIs(1), formula) : formula;

/** Builds the automaton of an atom, a connective or one of the six basic diamonds from those of its operands. */
export function basicOperators<C extends Colours>(
  automata: IntervalAutomata<C>,
  colouringOf: (atom: Formula) => C,
): (node: Formula, operands: Reader<C>[]) => Reader<C> {
  return (node, operands) => {
    const { op } = node;
    if (op in DIAMONDS) return automata[DIAMONDS[op as keyof typeof DIAMONDS]](operands[0]);
    const connective = connectiveOf(node);
    if (connective) return operands.reduce((first, second) => automata.combine(first, second, connective));
    if (op === 'not') return automata.not(operands[0]);
    if (op === 'true' || op === 'false') return automata.constant(op === 'true');
    return op === 'length' ? automata.length(node.count ?? 0) : automata.everywhere(colouringOf(node));
  };
}

/** The automaton for a formula of HS. It refines the board as far as the semantics needs. */
export function* compileIntervals<C extends Colours>(
  question: Pick<Question, 'formula' | 'options'>,
  semantics: Pick<IntervalSemantics, 'before' | 'after'>,
  board: Board<C>,
  colouringOf: (atom: Formula) => C,
  checker: Pick<Delegate, 'print'>,
): Work<Reader<C>> {
  const strict = flagOption(question.options, 'strict');
  const automata = new IntervalAutomata(board, semantics);

  const basic = basicOperators(automata, colouringOf);

  function build(node: Formula, operands: Reader<C>[]): Reader<C> {
    if (!relationOf(node)) return basic(node, operands);
    const meaning = expandModalities(make(node.op, [OPERAND]), { strict });
    let [reader] = operands;
    for (let round = 0; round < (node.count ?? 1); round++) {
      const operand = reader;
      reader = fold<Reader<C>>(meaning, (part, parts) => (part === OPERAND ? operand : basic(part, parts)));
    }
    return reader;
  }

  const [reader] = yield* buildBottomUp(
    board,
    { roots: [question.formula], operandsOf: ({ args }) => args, build },
    checker,
  );
  return reader;
}

export const compile = (
  question: Question,
  arena: Arena,
  colouringOf: (atom: Formula) => Colouring,
  checker: Delegate,
): Work<Reader> => compileIntervals(question, semanticsOf(question), boardOf(arena), colouringOf, checker);
