/** The options of a check, by their names in camel case. A switch that is off is absent. */
export type Settings = Readonly<Record<string, string | true>>;

/** The result on show, and the step of its counterexample. */
export interface Focus {
  readonly name: string;
  readonly semantics?: string;
  readonly step?: number;
}

/** All that a link restores. It is text and nothing else. */
export interface Setup {
  /** The input's file name, whose ending picks the format. */
  readonly name: string;
  readonly input: string;
  readonly properties: string;
  readonly options: Settings;
  readonly focus?: Focus;
}

const fieldsOf = (value: unknown): Record<string, unknown> => Object(value) as Record<string, unknown>;

function focusOf(value: unknown): Focus | undefined {
  const { name, semantics, step } = fieldsOf(value);
  if (typeof name !== 'string') return undefined;
  return {
    name,
    ...(typeof semantics === 'string' && { semantics }),
    ...(Number.isInteger(step) && { step: step as number }),
  };
}

/** Reads a setup from JSON that anyone may have written. It keeps only the fields above, and throws without them. */
export function parseSetup(json: string): Setup {
  const { name, input, properties, options, focus } = fieldsOf(JSON.parse(json));
  if (typeof name !== 'string' || typeof input !== 'string' || typeof properties !== 'string') {
    throw new Error('it holds no model and properties');
  }
  const settings = Object.entries(fieldsOf(options)).filter(([, value]) => value === true || typeof value === 'string');
  return { name, input, properties, options: Object.fromEntries(settings) as Settings, focus: focusOf(focus) };
}
