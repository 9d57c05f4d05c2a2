import {
  bytesOption,
  definePlugin,
  peek,
  type Flag,
  type Format,
  type Plugin,
  type ReadContext,
  type Source,
} from '@tensekit/kernel';
import { unpack } from './unpack';

const isGzip = (head: Uint8Array): boolean => head[0] === 0x1f && head[1] === 0x8b;

async function read(input: Source, { options }: ReadContext): Promise<Source> {
  const limit = bytesOption(options, 'maxUnpacked');
  const name = input.name.replace(/\.gz(?:ip)?$/i, '');
  const { head, source } = await peek(input, 2);
  // Browsers unpack some downloads and keep their names.
  return { name, chunks: () => (isGzip(head) ? unpack(source, limit) : source.chunks()) };
}

const format: Format = {
  id: 'gzip',
  title: 'any input, packed with gzip',
  extensions: ['.gz', '.gzip'],
  recognises: (_text, head) => Number(isGzip(head)),
  read,
};

const maxUnpacked: Flag = {
  id: 'maxUnpacked',
  title: 'the most that a gzip file may unpack to (256M, or 200 times its size if that is more)',
  value: 'SIZE',
  commands: ['check', 'monitor'],
  reading: true,
};

export const gzip = (): Plugin =>
  definePlugin({ name: '@tensekit/format-gzip', formats: [format], flags: [maxUnpacked] });
