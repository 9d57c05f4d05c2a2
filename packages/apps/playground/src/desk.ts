// What the worker does, apart from its messages: it puts the page's inquiries to a checker.
import { sourceOf, type Checker, type Report, type Source } from '@tensekit/kernel';
import { isInputError, readPropertyFile } from '@tensekit/syntax';
import { PROPERTIES_FILE, type Ending, type Field, type Inquiry, type Offerings } from './protocol';

/** Only workers have it, so the DOM's types do not. */
declare const FileReaderSync: new () => { readAsArrayBuffer(blob: Blob): ArrayBuffer };

const CHUNK_BYTES = 2 ** 20;

function blobSource(name: string, blob: Blob): Source {
  return {
    name,
    size: blob.size,
    reread: (start, end) => new Uint8Array(new FileReaderSync().readAsArrayBuffer(blob.slice(start, end))),
    async *chunks() {
      for (let at = 0; at < blob.size; at += CHUNK_BYTES) {
        yield new Uint8Array(await blob.slice(at, at + CHUNK_BYTES).arrayBuffer());
      }
    },
  };
}

function offeringsOf(checker: Checker): Offerings {
  const idsOf = (extensions: readonly { id: string }[]): string[] => [...new Set(extensions.map(({ id }) => id))];
  const semantics = checker.installed('semantics');
  const procedures = checker.installed('procedures').filter(({ task }) => task === 'check');
  const fields: Field[] = [
    { id: 'semantics', title: 'what the formulas mean', choices: ['all', ...idsOf(semantics)] },
    { id: 'logic', title: 'without it, the simplest that fits', choices: idsOf(checker.installed('logics')) },
    { id: 'procedure', title: 'without it, the cheapest that applies', choices: [...idsOf(procedures), 'definition'] },
    { id: 'timeout', title: 'the time for each property, such as 30s', value: 'TIME' },
    { id: 'maxStates', title: 'the most states that a search may hold', value: 'N' },
    {
      id: 'format',
      title: 'without it, as the name or the content shows',
      choices: idsOf(checker.installed('formats')),
      reading: true,
    },
    ...checker.installed('flags').filter(({ commands }) => commands.includes('check')),
  ];
  return {
    fields: fields.filter((field, index) => fields.findIndex(({ id }) => id === field.id) === index),
    semantics,
    reporters: idsOf(checker.installed('reporters')),
  };
}

export class Desk {
  readonly offerings: Offerings;
  private last?: Report;

  constructor(private readonly checker: Checker) {
    this.offerings = offeringsOf(checker);
  }

  async check({ name, input, properties, options }: Inquiry): Promise<Ending> {
    this.last = undefined;
    // A link may name any option, but only those that the page shows have an effect.
    const offered = Object.entries(options).filter(([id]) => this.offerings.fields.some((field) => field.id === id));
    try {
      const written = /^\s*[^\s#]/m.test(properties);
      this.last = await this.checker.checkAll({
        ...Object.fromEntries(offered),
        explain: true,
        input: typeof input === 'string' ? sourceOf(name, input) : blobSource(name, input),
        properties: written ? readPropertyFile({ name: PROPERTIES_FILE, text: properties }) : undefined,
      });
      return { input: this.last.input, errors: [] };
    } catch (error) {
      if (!isInputError(error)) return { errors: [{ code: 'internal', message: String(error) }] };
      return { errors: error.diagnostics.map(({ about: _about, ...diagnostic }) => diagnostic) };
    }
  }

  async render(reporter: string, index?: number): Promise<string> {
    if (!this.last) throw new Error('it needs a check that ran to its end');
    const findings = this.last.findings.filter((_, at) => index === undefined || at === index);
    return this.checker.render(reporter, { ...this.last, findings, results: findings.map(({ result }) => result) });
  }
}
