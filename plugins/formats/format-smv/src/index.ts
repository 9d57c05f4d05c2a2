import { choiceOption, definePlugin, readText, type Format, type Model, type Plugin } from '@tensekit/kernel';
import { deadlockFlag } from '@tensekit/models';
import { flatten, MAX_FILE_BYTES, withinStack } from '@tensekit/smv';
import { SmvModel } from './model/model';

const format: Format = {
  id: 'smv',
  title: "Models and specifications in NuSMV's language",
  extensions: ['.smv', '.nusmv'],
  recognises: (text) => (/^\s*MODULE\s+[A-Za-z_]/m.test(text) ? 0.9 : 0),
  async read(source, { options, run }): Promise<Model> {
    const text = await readText(source, MAX_FILE_BYTES, run);
    const loops = choiceOption(options, 'deadlock', ['error', 'loop']) === 'loop';
    return withinStack(() => {
      const { system, atoms, properties } = flatten({ name: source.name, text }, run);
      return new SmvModel(system, atoms, run, properties, loops && system.step.constraints.length > 0);
    });
  },
};

export const smv = (): Plugin =>
  definePlugin({ name: '@tensekit/format-smv', formats: [format], flags: [deadlockFlag] });
