// Colours by patterns alone. What is wrong with a text is for the checker's own parsers to say.

/** Each rule is the name of a Lezer highlighting tag, and a sticky pattern. The first that matches wins. */
export type Rules = readonly (readonly [kind: string | undefined, pattern: RegExp])[];

const STRING = ['string', /"(?:\\.|[^"\\])*"?/y] as const;
const NUMBER = ['number', /\d[\d.]*[a-z]{0,2}\b/y] as const;
const NAME = [undefined, /[\p{L}_][\p{L}\p{N}_]*/uy] as const;

export const FORMULA: Rules = [
  STRING,
  ['string', /`[^`]*`?/y],
  ['string', /(?<=[=!]~\s*)\/(?:\\.|\[(?:\\.|[^\]\\])*\]?|[^/\\[])*\/?[a-z]*/y],
  // These words are also names, so only what follows makes them keywords.
  ['keyword', /(?:count|sum|min|max|avg|distinct|abs)(?=\(|\[[^\]]*,|<\w+>)|in(?=\s*\{)/y],
  ['keyword', /(?<=[\w`)]\s+)(?:contains|where)(?=\s+[^\s&|)=<>-])/y],
  ['keyword', /[<[](?:[ABELDO]i?|G)[>\]](?:\^\d+)?/y],
  ['keyword', /(?:[AEFGX]+|WX|[URWYZOHST])\b\+?/y],
  ['keyword', /(?:let|exists|forall|length|defined)\b/y],
  ['atom', /(?:true|false|inf)\b/y],
  ['operator', /<?[-=]>|[!&|~@=<>+*/¬∧∨→↔]|-(?=\s)|(?:not|and|or)\b/y],
  NUMBER,
  NAME,
];

export const PROPERTIES: Rules = [
  ['comment', /#.*/y],
  ['labelName', /^(?:"[^"]+"|[\p{L}\p{N}_][\p{L}\p{N}_. -]*?)(?=\s*(?:\[[^\]]*\]\s*)?:)/uy],
  ...FORMULA,
];

const SMV: Rules = [
  ['comment', /--.*/y],
  ['labelName', /(?:MODULE|(?:I|FROZEN)?VAR|ASSIGN|DEFINE|CONSTANTS|INIT|TRANS|INVAR|[A-Z]*SPEC|NAME)\b/y],
  ['labelName', /(?:FAIRNESS|JUSTICE|COMPASSION)\b/y],
  ['keyword', /(?:init|next|case|esac|process|boolean|array|of|word|mod|in|union|xor)\b/y],
  ['atom', /(?:TRUE|FALSE)\b/y],
  ['operator', /:=|\.\./y],
  ['number', /\d\w*/y],
  ...FORMULA,
];

const JSON_TEXT: Rules = [
  ['labelName', /"(?:\\.|[^"\\])*"(?=\s*:)/y],
  STRING,
  ['atom', /(?:true|false|null)\b/y],
  NUMBER,
  NAME,
];

const DOT: Rules = [
  ['comment', /\/\/.*/y],
  ['keyword', /(?:strict|digraph|subgraph|node|edge)\b/y],
  ['labelName', /\w+(?==)/y],
  ['operator', /->/y],
  STRING,
  NUMBER,
  NAME,
];

const XML: Rules = [['keyword', /<[/?]?[\w:.-]+|[/?]?>/y], ['labelName', /[\w:.-]+(?==)/y], STRING, NAME];

const TABLE: Rules = [
  STRING,
  ['comment', /[,;]/y],
  ['number', /-?\d[\d.:TZ+-]*(?=$|[,;\t])/y],
  [undefined, /[^,;\t]+/y],
];

const BY_ENDING: readonly (readonly [RegExp, Rules])[] = [
  [/\.(nu)?smv$/i, SMV],
  [/\.(nd)?json(l|lines)?$/i, JSON_TEXT],
  [/\.(dot|gv)$/i, DOT],
  [/\.(xes|xml)$/i, XML],
];

export const rulesFor = (fileName: string): Rules => BY_ENDING.find(([ending]) => ending.test(fileName))?.[1] ?? TABLE;

/** The token that starts at this index of a line. It is at least one character long. */
export function tokenAt(rules: Rules, line: string, start: number): { kind?: string; end: number } {
  for (const [kind, pattern] of rules) {
    pattern.lastIndex = start;
    if (pattern.test(line)) return { kind, end: pattern.lastIndex };
  }
  return { end: start + ((line.codePointAt(start) ?? 0) > 0xffff ? 2 : 1) };
}
