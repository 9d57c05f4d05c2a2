import { fold, InputError, type Formula } from '@tensekit/syntax';

/** A formula's text, and whether it can be an operand without parentheses. */
export interface Piece {
  readonly text: string;
  readonly tight: boolean;
}

export const tight = (text: string): Piece => ({ text, tight: true });

export const loose = (text: string): Piece => ({ text, tight: false });

/** Other tools bind their operators in other ways, so every compound operand gets parentheses. */
export const operand = (piece: Piece): string => (piece.tight ? piece.text : `(${piece.text})`);

export const prefix = (symbol: string, piece: Piece): Piece => tight(symbol + operand(piece));

// Concatenation keeps shared text shared until the end, where `join` would copy it at each level.
export const infix = (symbol: string, pieces: readonly Piece[]): Piece =>
  loose(pieces.map(operand).reduce((text, part) => `${text} ${symbol} ${part}`));

export const write = (formula: Formula, rule: (node: Formula, operands: Piece[]) => Piece): string =>
  fold(formula, rule).text;

export const unprintable = (message: string, hint?: string): InputError =>
  new InputError({ code: 'unprintable', message, hint });
