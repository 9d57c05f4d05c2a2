import type { Diagnostic, Formula, Location, Operator } from '@tensekit/syntax';
import type { Account } from './explanation';
import type { Options } from './options';
import type { Answer, Fragment, Place, Result, Value, Violation, Witness } from './results';
import type { Run } from './run';
import type { Source } from './source';
import type { Eventually, Work } from './work';

/** Why something does not apply. */
export interface Refusal {
  /** A clause that can follow a colon, such as `it has no rule for <E>`. */
  readonly reason: string;
  readonly about?: Formula;
}

export const isRefusal = (value: unknown): value is Refusal =>
  typeof value === 'object' && value !== null && 'reason' in value;

/** Counts and choices, such as `{ states: 12 }` or `{ events: 90, columns: { time: 'ts' } }`. */
export type InputSummary = Readonly<Record<string, Value | Readonly<Record<string, Value>>>>;

/** What backs a verdict, in the terms of the model that it is about. The kernel only carries it. */
export interface Evidence {
  readonly kind: string;
}

/** The evidence for `sat`. */
export interface Example extends Evidence {
  readonly kind: 'example';
  readonly model: Model;
}

/** A property that a model file brings along. */
export interface EmbeddedProperty {
  readonly name: string;
  readonly kind: string;
  readonly formula: Formula;
  /** As it was written. */
  readonly text: string;
  readonly logic: string;
  readonly semantics?: string;
  readonly location?: Location;
  /** Why it could not be read. Its verdict is then `unknown`, whatever `formula` says. */
  readonly unchecked?: string;
}

/** Anything that a formula is checked on. `@tensekit/models` has the kinds `kripke`, `word` and `signal`. */
export interface Model {
  readonly kind: string;
  readonly properties?: readonly EmbeddedProperty[];
  /** Throws an `InputError` if the formula names what the model lacks; warns of what is only suspect. */
  inspect(formula: Formula, run: Run): Eventually<void>;
  /** With `complete`, explores the whole model in order to count it. */
  summarise(run: Run, complete: boolean): Eventually<InputSummary>;
  /** The evidence as users see it, if it has such a form. */
  present?(evidence: Evidence): Witness | undefined;
  /** What may have made a search run out of its budget, such as a field that keeps growing. */
  diagnose?(): string | undefined;
  /** Runs the work of answering one question. A model made of the user's code thus bounds it, and warns of what it showed. */
  supervise?<T>(work: Work<T>, formula: Formula, run: Run): Work<T>;
  /** The model in a form that `check` accepts as input. */
  toJSON?(): Witness;
  /** One model of several inputs. It is called on the first of the `parts`, which are all of its kind. */
  join?(parts: readonly Part[], context: ReadContext): Eventually<Model>;
  /** Of an input that is read in several ways, as a list of events that are also intervals: the one for this formula. */
  variantFor?(formula: Formula, options: Options): Model;
  /** What a formula can name in it, for `tense inspect`. */
  survey?(run: Run): Eventually<Survey>;
  /** Of a piece of a stream, until the next is asked for: where to resume after it, if there is such a place. */
  bookmark?(): Bookmark | undefined;
}

/** A place in a stream, with all that its reader must know to go on from there, as plain JSON data. */
export interface Bookmark {
  /** How many bytes of the source come before it. */
  readonly offset: number;
  readonly [field: string]: unknown;
}

/** One of several inputs, read. */
export interface Part<M extends Model = Model> {
  /** As the user gave it. */
  readonly name: string;
  readonly model: M;
}

/** A column, a variable, a signal or the like. */
export interface SurveyedField {
  readonly name: string;
  /** Such as `number`, `text` or `boolean`. */
  readonly type: string;
  /** Such as `time` or `event`. */
  readonly role?: string;
  /** How many rows or states have a value, and how many different values they have. */
  readonly present?: number;
  readonly distinct?: number;
  readonly range?: readonly [least: string, greatest: string];
  /** The commonest values first. */
  readonly common?: readonly { readonly value: string; readonly count: number }[];
}

/** What an input offers. */
export interface Survey {
  /** Besides those of the summary, such as `{ from: '…', to: '…' }`. */
  readonly facts?: InputSummary;
  /** What the fields are called, in the singular: `column`, `variable`. */
  readonly noun: string;
  readonly fields: readonly SurveyedField[];
  /** Names that a formula can use by themselves. */
  readonly atoms?: readonly string[];
}

interface Described {
  /** In kebab case, as users type it. */
  readonly id: string;
  /** One line for `tense plugins`. */
  readonly title: string;
}

export interface ReadContext {
  readonly options: Options;
  readonly run: Run;
  /** The formulas that will be checked, if known, so that a reader may skip what none of them needs. */
  readonly formulas?: readonly Formula[];
  /** Whether the model will be joined with others, which may have what it lacks. */
  readonly isPart?: boolean;
  /** Has the installed formats read a source or a value, for a format that builds on another. */
  readonly load?: (input: Source | object, context: ReadContext) => Work<Model>;
  /** For `stream`: the source starts at this place of an earlier one, and may be empty. */
  readonly resume?: Bookmark;
}

/** What shows an input to be a format's own, whatever its ending. It is plain data, so no other input loads the format. */
export interface FormatClaim {
  /** A regular expression for the start of a file. Where it matches, `takes` decides. */
  readonly text?: string;
  /** Any of these options gives it the input, even beside `--format`. */
  readonly options?: readonly string[];
}

/** Reads inputs. It is picked by `--format`, else by its `claim`, else by the file's ending, else by `recognises`. */
export interface Format extends Described {
  /** In lower case with the dot, such as `.csv`. */
  readonly extensions: readonly string[];
  /** From 0 to 1: how sure it is that a file which starts so is its own. `text` is `head`, decoded. */
  recognises?(text: string, head: Uint8Array, context?: ReadContext): number;
  /** For a format that is a special case of another, as many are of JSON. It is also asked first about a value. */
  readonly claim?: FormatClaim;
  /** Whether it takes a file that starts so, and that its claim matches. Without this method it does. */
  takes?(text: string, context: ReadContext): boolean;
  /** A container returns what is inside it: gzip a source, a module the value that it exports. */
  read?(source: Source, context: ReadContext): Eventually<Model | Source | { readonly value: unknown }>;
  /** Reads a value from a program or a job; returns nothing if the value is not its own. */
  fromValue?(value: unknown, context: ReadContext): Model | undefined;
  /** Reads an input piece by piece, as its bytes arrive: each model holds the next rows. */
  stream?(source: Source, context: ReadContext): AsyncIterable<Model>;
}

/** An operator table, rules of good form, and named fragments. A logic decides nothing. */
export interface Logic extends Described {
  /** Without `--logic`, the logic of lowest rank that fits the formula and the input is taken. LTL has 10. */
  readonly rank: number;
  /** It is taken only where `--logic`, or a spec inside a model, names it. */
  readonly onRequest?: boolean;
  /** Besides the Boolean connectives and atoms, which every logic has. */
  readonly operators: readonly Operator[];
  /** What is wrong with a formula that uses only these operators. */
  validate?(formula: Formula): Diagnostic | undefined;
  fragments?(formula: Formula, options: Options, model?: Model): readonly Fragment[];
  /** The semantics that fit this input, the default first. `model` is absent for `sat` and `translate`. */
  semantics(model: Model | undefined, formula: Formula, options: Options): readonly string[] | Refusal;
  /** A formula that a word satisfies exactly if it does not satisfy this one. The default is `!formula`. */
  negate?(formula: Formula, semantics: string, options: Options): Formula;
}

export type Task = 'check' | 'sat' | 'monitor';

/** One formula, read in one way. */
export interface Reading {
  readonly logic: string;
  readonly semantics: string;
}

export interface Question<M extends Model | undefined = Model | undefined> extends Reading {
  readonly formula: Formula;
  /** Absent for `sat` and `translate`. For `monitor`, the first rows. */
  readonly model: M;
  readonly options: Options;
  /** No further question will be put to this model, so a procedure need keep nothing for one. */
  readonly isLast?: boolean;
  /** The plugin that defines truth for this reading, if one is installed. */
  readonly definition?: Semantics;
}

/** A subformula's value at a place, which a semantics could not confirm. */
export interface Doubt {
  readonly formula: Formula;
  readonly holds: boolean;
  readonly at: Place;
}

/**
 * The definition of truth for some logics, as short, slow, plainly right code. Several plugins may share an id,
 * such as `finite`, if they serve different logics. Each method returns `undefined` where the definition alone
 * cannot settle the matter.
 */
export interface Semantics extends Described {
  readonly logics: readonly string[];
  /** Whether the model satisfies the formula. */
  evaluate(question: Question<Model>, run: Run): Eventually<boolean | undefined>;
  /** Whether the evidence is real and shows that the formula fails. */
  confirm(question: Question<Model>, evidence: Evidence, run: Run): Eventually<boolean | undefined>;
  /** Where `confirm` cannot tell, though the evidence is real: the claims that, if true, make it show the failure. */
  doubts?(question: Question<Model>, evidence: Evidence, run: Run): Eventually<readonly Doubt[] | undefined>;
  /** Why the formula fails on this evidence, or holds on this example; without either, why it has its value. */
  explain?(question: Question<Model>, evidence: Evidence | undefined, run: Run): Eventually<Account | undefined>;
}

export interface Outcome extends Answer {
  readonly verdict: 'holds' | 'fails' | 'sat' | 'unsat' | 'computed' | 'unknown';
  /** Of `fails`, what the semantics can confirm; of `sat`, an `Example`. */
  readonly evidence?: Evidence;
  /** Of `holds`, under the option `explain`: a case on which the semantics can show the formula at work. */
  readonly instance?: Evidence;
}

/** A procedure's bid for a question. The lowest cost wins: about 10 for a special case, 100 for a general method. */
export interface Offer {
  /** `Infinity` keeps the procedure for those who name it. */
  readonly cost: number;
  /** Its part of the time where procedures run side by side, against those of the others. The default is 1. */
  readonly share?: number;
  /** It may go long without a `yield`. Where it shares a thread, it is then stopped and later started again. */
  readonly pausesRarely?: boolean;
}

/** Work in three steps, of which the second may run on another thread. What passes between them is cloned. */
export interface Portable<Asked, Answered> {
  pack(asked: Asked, run: Run): Eventually<unknown>;
  solve(packed: unknown, run: Run): Eventually<unknown>;
  unpack(asked: Asked, solved: unknown, run: Run): Eventually<Answered>;
}

interface ProcedureScope extends Described {
  readonly logics: readonly string[];
  readonly semantics: readonly string[];
  /** The kinds of model that it takes; empty for `sat`. */
  readonly models: readonly string[];
  /**
   * It runs beside the cheapest other procedure, once that has had a short turn alone, and is not loaded before.
   * The first answer wins. It must yield often, and may be dropped at any `yield`.
   */
  readonly joinsLater?: boolean;
  /** It joins only where the model has a method of this name. */
  readonly needs?: string;
  /** Called only within the scope above. Without it the procedure takes all of that scope, at a cost of 100. */
  assess?(question: Question): Offer | Refusal;
}

export interface CheckProcedure<M extends Model = Model> extends ProcedureScope {
  readonly task: 'check';
  decide(question: Question<M>, run: Run, checker: Delegate): Eventually<Outcome>;
  /** Of one that joins later: the model's complete summary, for `--stats`, found without listing it. */
  count?(model: M, run: Run): Eventually<InputSummary>;
  /** The same two jobs, in a form that lets them run on a thread. */
  readonly portable?: {
    readonly decide?: Portable<Question<M>, Outcome>;
    readonly count?: Portable<M, InputSummary>;
  };
}

export interface SatProcedure extends ProcedureScope {
  readonly task: 'sat';
  decide(question: Question<undefined>, run: Run, checker: Delegate): Eventually<Outcome>;
}

/** Some rows around a violation, on which the semantics can replay it. */
export interface Excerpt {
  readonly model: Model;
  /** It fails on these rows as the property does on the stream. */
  readonly formula: Formula;
  readonly evidence: Evidence;
  /** The ticks that the replay may take. */
  readonly steps: number;
}

/** A violation as a monitor reports it. */
export interface Sighting extends Violation {
  /** What tells it from the property's other violations, however the stream was cut. The default is its row and time. */
  readonly subject?: string;
  /** Called at once, if at all. It gives nothing if the rows that decide the violation are no longer at hand. */
  excerpt?(): Excerpt | undefined;
}

/** Watches one property on one stream. */
export interface Monitor<M extends Model = Model> {
  /** Takes the next rows, the first included, and returns the violations that they make certain. */
  push(rows: M): readonly Sighting[];
  /** Settles what is still open. The outcome equals that of `check` on the whole stream. */
  end(): { readonly violations: readonly Sighting[]; readonly outcome: Outcome };
  /** Hears that no rows came from `since` until `now`, both as `Date.now` counts. */
  idle?(since: number, now: number): readonly Sighting[];
  /** The outcome so far, with nothing settled. */
  stop?(): Outcome;
  /** All that it knows, as plain JSON data for its procedure's `restore`. */
  save?(): unknown;
}

export interface MonitorProcedure<M extends Model = Model> extends ProcedureScope {
  readonly task: 'monitor';
  start(question: Question<M>, run: Run): Monitor<M>;
  /** Goes on from what a monitor saved. `model` stands in for the first rows, and is never pushed. */
  restore?(saved: unknown): { readonly model: M; start(question: Question<M>, run: Run): Monitor<M> };
}

export type Procedure = CheckProcedure | SatProcedure | MonitorProcedure;

/** What a procedure or a translation may ask of the checker that runs it. */
export interface Delegate {
  /** Plans and decides another question: `check` if it has a model, else `sat`. Its evidence is not replayed. */
  decide(question: Omit<Question, 'definition'>, run: Run): Work<Outcome>;
  /** A formula's text, for messages. */
  print(formula: Formula): string;
}

export interface Hop {
  readonly from: Reading;
  readonly to: Reading;
}

/** A proof that some formulas of one logic have no equal in another. An absent semantics stands for all. */
export interface Gap {
  readonly from: { readonly logic: string; readonly semantics?: string };
  readonly to: { readonly logic: string; readonly semantics?: string };
  /** A sentence that names the result and its source. */
  readonly reason: string;
}

/** Rewrites a formula so that it keeps its verdict on every input that fits both readings. */
export interface Translation extends Described {
  readonly hops: readonly Hop[];
  /** The route of the lowest total is tried first: 1 for a linear rewrite (the default), 10 or more for a blow-up. */
  readonly cost?: number;
  readonly gaps?: readonly Gap[];
  /** Why this formula, or this input if the question has one, is beyond it. */
  refuses?(question: Question, to: Reading): Refusal | undefined;
  translate(question: Question, to: Reading, run: Run, checker: Delegate): Eventually<Formula>;
}

/** A further look at a verdict, such as a search for vacuity. It runs when the option named by its id is on. */
export interface Analysis extends Described {
  /** Reports what it finds with `run.warn`. */
  review(question: Question<Model>, outcome: Outcome, run: Run, checker: Delegate): Eventually<void>;
}

/** Prints formulas for another tool. */
export interface Notation extends Described {
  /** Throws an `InputError` for an operator that the tool lacks, and warns of one that it may lack. */
  print(formula: Formula, reading: Reading, run?: Run): string;
}

/** A result with what lies behind it, for reporters. */
export interface Finding {
  readonly result: Result;
  readonly question?: Question;
  readonly evidence?: Evidence;
  /** Where the property was written. */
  readonly location?: Diagnostic['location'];
}

/** The results of several properties on one input. `input` and `results` are plain JSON data. */
export interface Report {
  readonly input: InputSummary;
  readonly results: readonly Result[];
  /** The input's file name. */
  readonly name: string;
  /** Absent if a budget ran out while it was being read. */
  readonly model?: Model;
  /** Those about the input itself. */
  readonly warnings: readonly Diagnostic[];
  readonly findings: readonly Finding[];
}

export interface Reporter extends Described {
  /** The endings of the files that it writes, such as `.html`. */
  readonly extensions: readonly string[];
  /** Whether it shows explanations, so that they must be computed. */
  readonly explains?: boolean;
  render(report: Report, options: Options): Eventually<string>;
}

/** An option that a plugin reads. The command makes a flag of it. Several plugins may declare the same one. */
export interface Flag {
  /** In camel case, as in a job: `timeFormat` is `--time-format`. */
  readonly id: string;
  /** One line for `--help`. */
  readonly title: string;
  /** What the help calls its value, such as `COL`; absent for a switch. */
  readonly value?: string;
  /** Whether it may be given several times, making a list. */
  readonly repeats?: boolean;
  /** The commands that take it, such as `check` and `monitor`. */
  readonly commands: readonly string[];
  /** Whether it changes how an input is read, so that jobs which differ in it cannot share one load. */
  readonly reading?: boolean;
  /** Defaults for other options while this one is set, such as the only semantics under which it means something. */
  readonly implies?: Options;
}
