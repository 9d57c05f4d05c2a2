import {
  closeSync,
  copyFileSync,
  existsSync,
  openSync,
  readFileSync,
  renameSync,
  rmSync,
  truncateSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { startTense, until, type Background } from '../src/background';
import { scratchFolder, tense } from '../src/tense';

jest.setTimeout(300_000);

const SEEDS = (process.env.MONITOR_SEEDS ?? '1').split(',').map(Number);
const STEPS = 36;
const FORMULAS = [
  'G (request -> let x. F[0,30s] (reply & id = x.id))',
  'G (reply -> let x. count[0,10s](reply & user = x.user) <= 3)',
  'G (reply -> let x. Y (!(reply & id = x.id) S (request & id = x.id)))',
  'G (request & user = u0 -> F[0,2s] (reply & F[0,2s] request))',
  'G !done',
].flatMap((formula) => ['-f', formula]);

type Row = { time: string; event: string; id: number; user: string };

const FORMS = {
  csv: { header: 'time,event,id,user\n', line: (row: Row) => `${row.time},${row.event},${row.id},${row.user}\n` },
  jsonl: { header: '', line: (row: Row) => `${JSON.stringify(row)}\n` },
  log: {
    header: '',
    line: ({ time, event, id, user }: Row) => `${time} INFO event=${event} id=${id} user=${user}\n`,
  },
};

function chance(seed: number) {
  let state = seed;
  return (below: number) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return (state >>> 8) % below;
  };
}

/** A service that writes its log in pieces that end anywhere, and whose log is rotated as logrotate does it. */
class Service {
  /** All that it has logged. */
  text: string;
  private unwritten = '';
  private descriptor: number;
  private rotations = 0;
  private now = Date.UTC(2025, 0, 1);
  private ids = 0;
  private readonly waiting: number[] = [];

  constructor(
    private readonly path: string,
    private readonly form: (typeof FORMS)['csv'],
    private readonly below: (limit: number) => number,
  ) {
    this.descriptor = openSync(path, 'a');
    writeSync(this.descriptor, (this.text = form.header));
  }

  log(event: string, id: number) {
    const time = new Date((this.now += this.below(1000))).toISOString();
    const line = this.form.line({ time, event, id, user: `u${this.below(8)}` });
    this.text += line;
    this.unwritten += line;
  }

  serve() {
    const { below, waiting } = this;
    for (let left = 1 + below(20); left > 0; left--) {
      if (below(12) >= waiting.length) this.log('request', (waiting[waiting.length] = ++this.ids));
      else this.log('reply', below(20) ? waiting.splice(below(waiting.length), 1)[0] : below(this.ids));
    }
    this.flush(below(2) ? below(this.unwritten.length) : Infinity);
  }

  flush(length = Infinity) {
    writeSync(this.descriptor, this.unwritten.slice(0, length));
    this.unwritten = this.unwritten.slice(length);
  }

  rotate(how: 'rename' | 'copytruncate') {
    const { path, below } = this;
    for (let place = this.rotations++; place > 0; place--) {
      const ending = existsSync(`${path}.${place}`) ? '' : '.gz';
      renameSync(`${path}.${place}${ending}`, `${path}.${place + 1}${ending}`);
    }
    if (existsSync(`${path}.2`) && below(2)) {
      writeFileSync(`${path}.2.gz`, gzipSync(readFileSync(`${path}.2`)));
      rmSync(`${path}.2`);
    }
    if (how === 'copytruncate') {
      copyFileSync(path, `${path}.1`);
      return truncateSync(path);
    }
    renameSync(path, `${path}.1`);
    // The service hears of it a little later.
    this.serve();
    this.flush();
    closeSync(this.descriptor);
    this.descriptor = openSync(path, 'a');
    writeSync(this.descriptor, this.form.header);
  }
}

/** A line may have been cut short by a kill. */
const linesOf = (output: string) => output.split('\n').slice(0, -1);

describe.each(SEEDS)('seed %i', (seed) => {
  test.each(['csv', 'jsonl', 'log'] as const)(
    'killed and rotated at random under a live writer of %s, it reports the violations of check',
    async (ending) => {
      const below = chance(seed * 31 + ending.length + ending.charCodeAt(0));
      const folder = scratchFolder();
      const [path, checkpoint] = [join(folder, `app.${ending}`), join(folder, 'state')];
      const service = new Service(path, FORMS[ending], below);
      const args = ['monitor', path, '--checkpoint', checkpoint, '--json', ...FORMULAS];
      const lives: Background[] = [startTense([...args, '--follow'])];
      const saved = () => readFileSync(checkpoint, 'utf8');
      try {
        await until('there is a checkpoint', () => existsSync(checkpoint));
        for (let step = 0; step < STEPS; step++) {
          service.serve();
          if (!below(4)) service.rotate(below(2) ? 'rename' : 'copytruncate');
          // The pauses only vary where the monitor is caught. No outcome depends on them.
          await sleep(below(40));
          if (step % 12 !== 11) continue;
          const before = saved();
          service.serve();
          service.flush();
          if (below(3))
            await until('it has saved again', () => saved() !== before || /error/.test(lives.at(-1)?.output ?? ''));
          await sleep(below(100));
          await lives.at(-1)?.stop('SIGKILL');
          for (let left = below(4); left > 0; left--) {
            service.serve();
            service.rotate(below(2) ? 'rename' : 'copytruncate');
          }
          lives.push(startTense([...args, '--follow']));
        }
        service.log('done', 0);
        service.flush();
        await lives.at(-1)?.says('"name":"G !done"');
      } finally {
        await lives.at(-1)?.stop('SIGKILL');
      }

      const last = tense(args);
      const lines = [...lives.map(({ output }) => output), last.stdout].flatMap(linesOf);
      expect([last.stderr, ...lines.filter((line) => /^(error|warning\[(?!partial-line))/.test(line))]).toEqual(['']);
      const events = lines.filter((line) => line.startsWith('{')).map((line) => JSON.parse(line));
      const { input, results } = events.pop();
      const byId = new Map(events.map(({ id, name, row, time }) => [id, JSON.stringify({ name, row, time })]));
      expect(new Set(byId.values()).size).toBe(byId.size);

      writeFileSync(join(folder, `whole.${ending}`), service.text);
      const checked = JSON.parse(tense(['check', `whole.${ending}`, '--json', ...FORMULAS], { cwd: folder }).stdout);
      expect(input.events).toBe(checked.input.events);
      checked.results.forEach(({ name, violations: { count, rows } }: (typeof results)[0], place: number) => {
        const reported = [...byId.values()].map((one) => JSON.parse(one)).filter((one) => one.name === name);
        expect(count).toBeGreaterThan(0);
        expect(reported).toHaveLength(count);
        expect(
          reported
            .map(({ row }) => row)
            .sort((a, b) => a - b)
            .slice(0, 100),
        ).toEqual(rows);
        expect(results[place].violations).toMatchObject({ count, rows });
      });
    },
  );
});
