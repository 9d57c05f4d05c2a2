import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { ROOT, TENSE } from './tense';

/** Waits until the condition holds, and fails after a minute and a half. */
export async function until(what: string, condition: () => boolean): Promise<void> {
  for (const started = Date.now(); !condition(); await sleep(10)) {
    if (Date.now() - started > 90_000) throw new Error(`gave up waiting until ${what}`);
  }
}

/** A port on loopback that nothing listens on. */
export async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await new Promise((closed) => server.close(closed));
  return port;
}

/** A process that runs beside a test or a benchmark. */
export class Background {
  /** Standard output and standard error so far. */
  output = '';
  readonly ended: Promise<number | null>;
  private readonly child: ChildProcess;

  constructor(command: string, args: readonly string[], cwd: string = ROOT) {
    this.child = spawn(command, args, { cwd, stdio: ['ignore', 'pipe', 'pipe'] });
    for (const stream of [this.child.stdout, this.child.stderr])
      stream?.on('data', (chunk: Buffer) => (this.output += chunk));
    this.ended = once(this.child, 'close').then(([status]) => status as number | null);
  }

  async says(text: string): Promise<this> {
    await Promise.race([
      until(`"${text}" is printed`, () => this.output.includes(text) || this.child.exitCode !== null),
      this.ended,
    ]);
    if (!this.output.includes(text)) throw new Error(`it ended without "${text}": ${this.output}`);
    return this;
  }

  signal(signal: NodeJS.Signals): void {
    this.child.kill(signal);
  }

  stop(signal: NodeJS.Signals = 'SIGKILL'): Promise<number | null> {
    this.child.kill(signal);
    return this.ended;
  }
}

export const startTense = (args: readonly string[], cwd?: string): Background =>
  new Background(process.execPath, [TENSE, ...args], cwd);

/** A `redis-server` on loopback that keeps its files in `folder`. */
export function startRedis(port: number, folder: string, settings: readonly string[] = []): Promise<Background> {
  const args = ['--bind', '127.0.0.1', '--port', String(port), '--dir', folder, '--save', '', ...settings];
  return new Background('redis-server', args).says('Ready to accept connections');
}
