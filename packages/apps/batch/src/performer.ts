import { fileSource } from '@tensekit/files';
import {
  isStop,
  ofType,
  severalInputs,
  type Checker,
  type Input,
  type Job,
  type Model,
  type Result,
  type Source,
} from '@tensekit/kernel';
import { isWord, shareOfCases } from '@tensekit/models';
import { isInputError, type Diagnostic } from '@tensekit/syntax';
import { failure, type InputPlace, type Task } from './tasks';

const CHUNK_BYTES = 512 * 1024;

interface Loaded {
  readonly key?: string;
  readonly model: Model;
  readonly warnings: readonly Diagnostic[];
}

function sourceAt(place: InputPlace): Source {
  if ('path' in place) return { ...fileSource(place.path), name: place.name };
  // The bytes may be in shared memory, which decoders refuse, so readers get copies.
  const { name, bytes } = place;
  return {
    name,
    size: bytes.length,
    reread: (start, end) => bytes.slice(start, end),
    async *chunks() {
      for (let at = 0; at < bytes.length; at += CHUNK_BYTES) yield bytes.slice(at, at + CHUNK_BYTES);
    },
  };
}

const inputOf = ({ moreInputs = [] }: Task, first: InputPlace): Input =>
  severalInputs([first, ...moreInputs].map(sourceAt));

/** Runs tasks one after another, and keeps the last input loaded for the next task of its group. */
export class Performer {
  private kept?: Loaded;

  constructor(
    private readonly checker: Checker,
    private readonly onLoaded: () => void,
  ) {}

  /** Gives nothing for a share that holds no case. */
  async perform(task: Task): Promise<Result | undefined> {
    const { job, input, group, share } = task;
    try {
      if (!input || !(group || share))
        return await this.checker.perform({ ...job, input: input && inputOf(task, input) } as Job);
      const { model, warnings } = await this.load(task, input);
      const part = !share
        ? model
        : isWord(model)
          ? shareOfCases(model, share.index, share.count)
          : share.index === 0
            ? model
            : undefined;
      if (!part) return undefined;
      const result = await this.checker.perform({ ...job, input: part } as Job);
      // A run that a budget has ended may leave a model huge and half explored.
      if (result.verdict === 'unknown') this.kept = undefined;
      return warnings.length ? { ...result, warnings: [...warnings, ...(result.warnings ?? [])] } : result;
    } catch (error) {
      if (isStop(error)) return failure(job.id, 'unknown', error.message);
      if (!isInputError(error)) throw error;
      return { ...failure(job.id, 'error', error.message), diagnostics: error.diagnostics };
    }
  }

  private async load(task: Task, input: InputPlace): Promise<Loaded> {
    const { job, group } = task;
    if (group && this.kept?.key === group.key) return this.kept;
    this.kept = undefined;
    const own = [job.formula as string];
    const warnings: Diagnostic[] = [];
    const listening = this.checker.events
      .pipe(ofType('warning'))
      .subscribe(({ diagnostic }) => warnings.push(diagnostic));
    const read = (formulas: readonly string[]): Promise<Model> =>
      this.checker.load(inputOf(task, input), job, formulas);
    try {
      return (this.kept = { key: group?.key, model: await read(group?.formulas ?? own), warnings });
    } catch (error) {
      // The fault may lie in a column that only another job reads.
      if (!isInputError(error) || !group || group.formulas.length === 1) throw error;
      warnings.length = 0;
      return { model: await read(own), warnings };
    } finally {
      listening.unsubscribe();
      this.onLoaded();
    }
  }
}
