import { InputError } from '@tensekit/syntax';

export interface Names {
  /** As npm knows it, such as `@acme/tense-sweep`. */
  readonly packageName: string;
  /** As users type it, such as `tense-sweep`. */
  readonly id: string;
  /** The export that makes the plugin, such as `tenseSweepPlugin`. */
  readonly factory: string;
}

const PACKAGE_NAME = /^(?:@[a-z0-9][a-z0-9._-]*\/)?([a-z][a-z0-9]*(?:[._-][a-z0-9]+)*)$/;

export function namesOf(packageName: string): Names {
  const id = PACKAGE_NAME.exec(packageName)?.[1];
  if (id === undefined) {
    throw new InputError({
      code: 'bad-name',
      message: `${JSON.stringify(packageName)} cannot name a package`,
      hint: 'take small letters, digits and hyphens, as in "my-sweep" or "@acme/my-sweep"',
    });
  }
  // The ending keeps a name such as "new" from being a reserved word.
  return { packageName, id, factory: `${id.replace(/[._-](.)/g, (_, first: string) => first.toUpperCase())}Plugin` };
}
