// The messages between the page and its worker.
import type { CheckerEvent, InputSummary } from '@tensekit/kernel';
import type { Diagnostic } from '@tensekit/syntax';
import type { Settings } from './setup';

/** The file name in the diagnostics that are about the editor of properties. */
export const PROPERTIES_FILE = 'properties';

export interface Inquiry {
  readonly name: string;
  /** The editor's text, or a file that is read as a stream. */
  readonly input: string | Blob;
  readonly properties: string;
  readonly options: Settings;
}

/** An option that the page offers. With neither `value` nor `choices` it is a switch. */
export interface Field {
  readonly id: string;
  readonly title: string;
  readonly value?: string;
  readonly choices?: readonly string[];
  /** Whether it is about how the input is read. */
  readonly reading?: boolean;
}

/** What the installed plugins offer. */
export interface Offerings {
  readonly fields: readonly Field[];
  readonly semantics: readonly { readonly id: string; readonly title: string; readonly logics: readonly string[] }[];
  readonly reporters: readonly string[];
}

/** How a check ended. Its results came before, as events. */
export interface Ending {
  /** Absent if the input or a property was refused. */
  readonly input?: InputSummary;
  readonly errors: readonly Diagnostic[];
}

export type Request =
  | { readonly type: 'check'; readonly inquiry: Inquiry }
  /** Renders the last check, or only its result of this index. */
  | { readonly type: 'render'; readonly ticket: number; readonly reporter: string; readonly index?: number };

export type Reply =
  | { readonly type: 'ready'; readonly offerings: Offerings }
  | { readonly type: 'event'; readonly event: CheckerEvent }
  | { readonly type: 'ended'; readonly ending: Ending }
  | { readonly type: 'rendered'; readonly ticket: number; readonly text?: string; readonly failure?: string };
