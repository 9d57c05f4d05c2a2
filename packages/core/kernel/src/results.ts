import type { Diagnostic } from '@tensekit/syntax';

export type Verdict = 'holds' | 'fails' | 'sat' | 'unsat' | 'translated' | 'computed' | 'unknown' | 'error';

export type Value = string | number | boolean;

/** A state as users know it: its name, or its variables' values. */
export type StateView = string | Readonly<Record<string, Value>>;

/** A counterexample on a Kripke structure, or (with `kind`) a word or signal in its JSON form. */
export interface Witness {
  readonly path?: readonly StateView[];
  /** For an infinite path, the index that follows the last. */
  readonly loop?: number;
  /** The last index of the failing interval. */
  readonly end?: number;
  /** What was chosen on leaving each state: inputs, a process or an action. */
  readonly inputs?: readonly StateView[];
  /** Further paths, each of which shows an existential claim about the indices `at` of this one. */
  readonly branches?: readonly (Witness & { readonly at: readonly [from: number, to: number] })[];
  readonly [field: string]: unknown;
}

/** One row at which a property breaks. */
export interface Violation {
  /** The data row, from 1. */
  readonly row: number;
  readonly line?: number;
  /** Which of several inputs has that line. */
  readonly file?: string;
  readonly time?: string;
  readonly case?: string;
  readonly text?: string;
  /** The values that the formula binds there, such as `{ "x.id": "17" }`. */
  readonly bindings?: Readonly<Record<string, string>>;
  /** Why it breaks the property, in one line. */
  readonly reason?: string;
  /** The other rows that are to blame. */
  readonly related?: readonly Violation[];
  /** The row breaks the property only as the input ends while an obligation is open. */
  readonly openAtEnd?: boolean;
  /** Of a monitor: the wall clock, not a row, showed that its deadline had passed. */
  readonly byClock?: boolean;
}

export interface Violations {
  readonly count: number;
  /** The first hundred. */
  readonly rows: readonly number[];
  /** The first few, in full. */
  readonly samples?: readonly Violation[];
}

export interface Cases {
  readonly total: number;
  readonly failing: number;
  /** The first hundred that fail. */
  readonly ids: readonly string[];
}

export interface Nouns {
  readonly row: string;
  readonly case: string;
}

/** The parts of an answer that a procedure gives and a result passes on. */
export interface Answer {
  /** Why, for `unknown` and `error`. */
  readonly message?: string;
  /** Of `computed`. */
  readonly value?: Value;
  /** Of an invariant that holds by a symbolic procedure: whether a separate check confirmed its inductive invariant. */
  readonly certified?: boolean;
  /** With the option `certificate`: that check's queries as DIMACS, by name. None of them has a solution. */
  readonly certificate?: Readonly<Record<string, string>>;
  readonly violations?: Violations;
  readonly cases?: Cases;
  /** What the input calls its rows and its cases, in the singular, if not that. */
  readonly nouns?: Nouns;
  /** How many of the failures are only obligations that are still open when the input ends. */
  readonly openAtEnd?: number;
  /** By how much the property holds (positive) or fails (negative), where that was asked for. */
  readonly robustness?: number | 'inf' | '-inf';
  /** With explanations, the same along the input. `at` counts from its start, in its unit of time or in rows. */
  readonly robustnessCurve?: readonly (Pick<Violation, 'row' | 'time'> & {
    readonly at: number;
    readonly value: number | 'inf' | '-inf';
  })[];
  /**
   * With the option `satisfying`: in how many of the reachable states the formula holds, and the first of those. A count
   * past 2^53 is a string of digits.
   */
  readonly satisfying?: {
    readonly count: number | string;
    readonly reachable: number | string;
    readonly states: readonly StateView[];
  };
  /** Remarks that help to read the verdict. */
  readonly notes?: readonly string[];
}

export interface Fragment {
  readonly name: string;
  /** What is known of the cost of checking it. */
  readonly complexity?: string;
}

/** Where a claim is made. Each semantics fills in what it has. */
export interface Place {
  /** For people, such as `row 17`, `step 3` or `[2,5]`. */
  readonly label: string;
  /** The index in the word, or in the witness's path. */
  readonly position?: number;
  /** The first and last index of an interval. */
  readonly interval?: readonly [number, number];
  /** The data row, from 1. */
  readonly row?: number;
  readonly time?: string;
  /** The states, by name, of a place that is off the witness's path; its last is the present. */
  readonly states?: readonly string[];
  readonly bindings?: Readonly<Record<string, string>>;
}

/** A claim that a subformula holds or fails at a place, with the claims that make it so. */
export interface Explanation {
  readonly formula: string;
  readonly holds: boolean;
  readonly at: Place;
  /** What the children do not show, such as `the deadline passed at 12:05`. */
  readonly note?: string;
  readonly because: readonly Explanation[];
}

/** A claim that evidence rests on, and that the semantics took from the procedure. */
export type OpenClaim = Pick<Explanation, 'formula' | 'holds' | 'at'>;

/** The truth of each subformula along a stretch of the input. */
export interface Timeline {
  readonly columns: readonly Place[];
  readonly rows: readonly { readonly formula: string; readonly values: readonly boolean[] }[];
}

/** The answer to one question, as plain JSON data. */
export interface Result extends Answer {
  readonly id?: unknown;
  readonly name?: string;
  /** Of a spec inside a model file, such as `ctl`. */
  readonly kind?: string;
  readonly verdict: Verdict;
  /** The formula that was checked or, for `translated`, the translation. */
  readonly formula?: string;
  readonly logic?: string;
  readonly semantics?: string;
  readonly procedure?: string;
  /** The translations that were applied, in order. */
  readonly route?: readonly string[];
  readonly fragments?: readonly Fragment[];
  readonly witness?: Witness;
  /** Whether the semantics confirmed the evidence. False where that was beyond its reach. */
  readonly replayed?: boolean;
  /** Where the evidence was followed but not wholly confirmed: the first claims that were left open. */
  readonly unconfirmed?: readonly OpenClaim[];
  /** Of `holds`, with explanations: the path that the explanation is about. */
  readonly example?: Witness;
  /** Of an inconsistent set of requirements: the names of some that conflict, none of which can be left out. */
  readonly conflict?: readonly string[];
  readonly explanation?: Explanation;
  readonly timeline?: Timeline;
  readonly warnings?: readonly Diagnostic[];
  /** Of an `error`. */
  readonly diagnostics?: readonly Diagnostic[];
}
