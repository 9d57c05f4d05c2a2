// Each modality of HS as a sequence of moves from interval to interval.
import { fold, make, subformulas, withArgs, type Formula } from '@tensekit/syntax';
import { exemplifier } from './examples';

/** Six of Allen's relations, and `B=` and `E=`, which are `B` and `E` or staying put. */
export type Move = 'A' | 'Ai' | 'B' | 'Bi' | 'E' | 'Ei' | 'B=' | 'E=';

interface Meaning {
  /** A move with `+` must reach an interval of two points or more. */
  readonly moves: readonly (Move | `${Move}+`)[];
  readonly noun: string;
}

const MEANINGS: Readonly<Record<string, Meaning>> = {
  A: { moves: ['A'], noun: 'interval that starts where this one ends' },
  Ai: { moves: ['Ai'], noun: 'interval that ends where this one starts' },
  B: { moves: ['B'], noun: 'proper prefix' },
  Bi: { moves: ['Bi'], noun: 'extension to the right' },
  E: { moves: ['E'], noun: 'proper suffix' },
  Ei: { moves: ['Ei'], noun: 'extension to the left' },
  L: { moves: ['A+', 'A'], noun: 'later interval' },
  Li: { moves: ['Ai+', 'Ai'], noun: 'earlier interval' },
  D: { moves: ['B', 'E'], noun: 'interval strictly inside' },
  Di: { moves: ['Bi', 'Ei'], noun: 'interval strictly around this one' },
  O: { moves: ['E+', 'Bi'], noun: 'interval that overlaps the end' },
  Oi: { moves: ['B+', 'Ei'], noun: 'interval that overlaps the start' },
  G: { moves: ['B=', 'E='], noun: 'subinterval' },
};

const LONG = make('not', [make('length', [], { count: 1 })]);

/** The move of a node of an unfolded formula, if it is one. */
export const moveOf = (node: Formula): Move | undefined => (node.op === 'move' ? (node.name as Move) : undefined);

const meaningOf = ({ op }: Formula): Meaning | undefined => (/^[<[]/.test(op) ? MEANINGS[op.slice(1, -1)] : undefined);

/** What a modality ranges over, in words. */
export const nounOf = (modality: Formula): string => meaningOf(modality)?.noun ?? 'interval';

export const isBox = ({ op }: Formula): boolean => op.startsWith('[');

/** A formula in which each modality is replaced by its moves, and each box by the dual diamond. */
export class Unfolding {
  /** The formula that says where a subformula is put to the test. That of the whole is unfolded too. */
  readonly exampleOf = exemplifier();
  /** The unfolded subformulas, as evidence numbers them. */
  readonly parts: readonly Formula[];
  private readonly unfolded = new Map<Formula, Formula>();
  private readonly chains = new Map<Formula, Formula[]>();

  constructor(
    formula: Formula,
    private readonly strict: boolean,
  ) {
    const both = fold<Formula>(make('and', [formula, this.exampleOf(formula)]), (node, operands) => {
      const meaning = meaningOf(node);
      const unfolded = meaning ? this.unfoldModality(node, meaning, operands[0]) : withArgs(node, operands);
      this.unfolded.set(node, unfolded);
      return unfolded;
    });
    this.parts = subformulas(both);
  }

  of(subformula: Formula): Formula {
    return this.unfolded.get(subformula) ?? subformula;
  }

  /** The moves of a modality, outermost first. */
  movesOf(modality: Formula): readonly Formula[] | undefined {
    return this.chains.get(modality);
  }

  /** The modality that a move is part of, and whether the move is the first of it. */
  modalityOf(move: Formula): { modality: Formula; isFirst: boolean } {
    const chains = [...this.chains];
    const [modality, chain] = chains.find(([, moves]) => moves[0] === move) ??
      chains.find(([, moves]) => moves.includes(move)) ?? [move, []];
    return { modality, isFirst: chain[0] === move };
  }

  private unfoldModality(node: Formula, { moves }: Meaning, operand: Formula): Formula {
    const chain: Formula[] = [];
    let goal = isBox(node) ? make('not', [operand]) : operand;
    for (let round = 0; round < (node.count ?? 1); round++) {
      for (const move of [...moves].reverse()) {
        const target = this.strict || move.endsWith('+') ? make('and', [LONG, goal]) : goal;
        chain.push((goal = make('move', [target], { name: move.replace('+', '') })));
      }
    }
    this.chains.set(node, chain.reverse());
    return isBox(node) ? make('not', [goal]) : goal;
  }
}
