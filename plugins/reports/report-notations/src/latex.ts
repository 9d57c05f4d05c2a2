import type { Notation } from '@tensekit/kernel';
import { formatRational, printable, type Bound, type Duration, type Formula, type Term } from '@tensekit/syntax';
import { infix, loose, prefix, tight, unprintable, write, type Piece } from './writer';

const SYMBOLS = new Map(
  Object.entries({
    ...{ true: '\\top', false: '\\bot', not: '\\neg', and: '\\land', or: '\\lor' },
    ...{
      implies: '\\rightarrow',
      iff: '\\leftrightarrow',
      let: '{\\downarrow}',
      exists: '\\exists',
      forall: '\\forall',
    },
    ...{ '!=': '\\neq', '<=': '\\leq', '>=': '\\geq' },
  }),
);

const ESCAPES = new Map(
  Object.entries({ '\\': '\\textbackslash{}', '~': '\\textasciitilde{}', '^': '\\textasciicircum{}' }),
);

/** A sign that TeX would merge with the next, into a dash, a quote, an inverted mark or one space. */
const MERGING = /([-'` ])(?=\1)|[!?](?=`)/g;

const escaped = (text: string): string =>
  printable(text)
    .replace(/[\\~^#$%&_{}]/g, (sign) => ESCAPES.get(sign) ?? `\\${sign}`)
    .replace(MERGING, '$&{}');

// LaTeX's default italic font has other glyphs in these places; its typewriter font has these.
const ITALIC_ESCAPES = new Map(Object.entries({ '<': '\\textless{}', '>': '\\textgreater{}', '|': '\\textbar{}' }));

const italic = (text: string): string => escaped(text).replace(/[<>|]/g, (sign) => ITALIC_ESCAPES.get(sign) ?? sign);

const name = (text = ''): string => (/^[A-Za-z]$/.test(text) ? text : `\\textit{${italic(text)}}`);

const relationOf = ({ relation = '=' }: Formula): string => SYMBOLS.get(relation) ?? relation;

const duration = ({ value, unit }: Duration): string => formatRational(value) + (unit ? `\\,\\mathrm{${unit}}` : '');

function boundOf({ lower, lowerOpen, upper, upperOpen }: Bound): string {
  const end = upper ? duration(upper) + (upperOpen ? ')' : ']') : '\\infty)';
  return `_{${lowerOpen ? '(' : '['}${duration(lower)},${end}}`;
}

function term(side: Term | undefined): string {
  if (!side || side.kind === 'number') return side?.text ?? '';
  if (side.kind === 'text') return `\\texttt{"${escaped(side.text)}"}`;
  return side.kind === 'field' ? `${name(side.variable)}.${name(side.text)}` : name(side.text);
}

function symbolOf({ op, strict, bound, count }: Formula): string {
  const [, bracket, relation, inverse] = /^([<[])([A-Z])(i?)[>\]]$/.exec(op) ?? [];
  const letter = inverse ? `\\overline{\\mathrm{${relation}}}` : `\\mathrm{${relation}}`;
  const modality = bracket && (bracket === '<' ? `\\langle ${letter}\\rangle` : `[${letter}]`);
  const above = strict ? '+' : count;
  return (
    (modality || SYMBOLS.get(op) || `\\mathsf{${escaped(op)}}`) +
    (above === undefined ? '' : `^{${above}}`) +
    (bound ? boundOf(bound) : '')
  );
}

function leaf(node: Formula): Piece {
  const [x, y] = (node.variables ?? []).map(name);
  switch (node.op) {
    case 'atom':
      return tight(name(node.name));
    case 'native':
      return tight(`\\{\\texttt{${escaped((node.name ?? '').replace(/\s*\n\s*/g, ' '))}}\\}`);
    case 'compare':
      return loose(`${term(node.left)} ${relationOf(node)} ${term(node.right)}`);
    case 'here':
      return tight(x);
    case 'same':
      return tight(`{\\sim}${x}`);
    case 'clock':
      return loose(`${x} ${relationOf(node)} ${node.duration && duration(node.duration)}`);
    case 'order':
      return loose(`${x} ${relationOf(node)} ${y}`);
    case 'successor':
      return loose(`${y} = ${x} + 1`);
    case 'similar':
      return loose(`${x} \\sim ${y}`);
    default: {
      const inside = node.name === undefined ? node.count : name(node.name);
      return tight(inside === undefined ? symbolOf(node) : `\\mathsf{${escaped(node.op)}}(${inside})`);
    }
  }
}

function spell(node: Formula, operands: readonly Piece[]): Piece {
  const [first] = operands;
  const variable = name(node.binds ?? node.variables?.[0]);
  if (node.test) throw unprintable('the LaTeX notation has no arithmetic, text tests or windows');
  if (operands.length === 0) return leaf(node);
  if (node.binds) return loose(`${symbolOf(node)} ${variable}.\\, ${first.text}`);
  if (node.op === 'at') return prefix(`@_{${variable}}\\, `, first);
  if (node.op === 'apply') return tight(`${node.args[0].op === 'atom' ? first.text : `(${first.text})`}(${variable})`);
  if (operands.length === 1) return prefix(symbolOf(node) + (node.op === 'not' ? ' ' : '\\, '), first);
  return infix(SYMBOLS.get(node.op) ?? `\\mathbin{${symbolOf(node)}}`, operands);
}

export const latexNotation: Notation = {
  id: 'latex',
  title: "Any logic, for LaTeX's math mode",
  print: (formula) => write(formula, spell),
};
