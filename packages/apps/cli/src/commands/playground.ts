import { badOption, textOption, type Options } from '@tensekit/kernel';
import { printable } from '@tensekit/syntax';
import { EXIT, type CommandSpec, type Invocation } from '../command';

const USUAL_PORT = 8367;
const HIGHEST_PORT = 65535;

/** The ports to try in turn. 0 stands for any that is free. */
function portsOf({ port }: Options): number[] {
  if (port === undefined) return [USUAL_PORT, 0];
  if (/^\d+$/.test(String(port)) && Number(port) <= HIGHEST_PORT) return [Number(port)];
  throw badOption('port', `a number from 0 to ${HIGHEST_PORT}`, port);
}

async function run({ options, terminal }: Invocation): Promise<number> {
  const ports = portsOf(options);
  const folder = textOption(options, 'out');
  const { readSite, writeSite } = await import('../site');
  const site = readSite();
  if (folder !== undefined) {
    writeSite(site, folder);
    terminal.print(`Wrote ${site.size} files to ${printable(folder)}. Any web server can host them, under any path.`);
    return EXIT.holds;
  }
  const { serve } = await import('../server');
  const interrupted = new Promise((resolve) => process.once('SIGINT', resolve).once('SIGTERM', resolve));
  terminal.print(`The playground is at ${await serve(site, ports)} (Ctrl+C stops it)`);
  await interrupted;
  return EXIT.holds;
}

export const playground: CommandSpec = {
  name: 'playground',
  summary: 'serve a page on this machine that checks models and logs in the browser',
  flags: [
    {
      id: 'port',
      value: 'N',
      title: `the port on 127.0.0.1; without it ${USUAL_PORT}, or a free one if that is taken`,
    },
    { id: 'out', value: 'FOLDER', title: 'write the page to a folder, for any web server, instead of serving it' },
  ],
  examples: ['tense playground', 'tense playground --port 8080', 'tense playground --out public/playground'],
  run,
};
