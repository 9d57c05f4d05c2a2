import { closeSync, openSync, rmSync, writeFileSync } from 'node:fs';
import type { Bench, Measurement } from '../bench';
import { serviceText } from '../inputs/service';

/** A request is a trace of ten spans. */
const REQUESTS = 100_000;
const MAX_MIB = 400;
const QUESTIONS = [
  'charge -> <before> auth & <ancestor> checkout',
  'cart -> count<child>(query) <= 5',
  'let x. [parent] (start <= x.start & x.end <= end)',
];
/** Among all the requests, whether they are one trace or many. */
const VIOLATIONS = [0, 2, 7];

/** The yardstick: it reads the file in large pieces, and calls `JSON.parse` on each line. */
const PARSE_LINES = `
const { openSync, readSync } = require('node:fs');
const [file, buffer] = [openSync(process.argv[1], 'r'), Buffer.alloc(2 ** 22)];
for (let kept = 0, read; (read = readSync(file, buffer, kept, buffer.length - kept)) > 0; ) {
  const bytes = buffer.subarray(0, kept + read);
  let from = 0;
  for (let to; (to = bytes.indexOf(10, from)) >= 0; from = to + 1) JSON.parse(bytes.toString('utf8', from, to));
  kept = bytes.copy(buffer, 0, from);
}`;

function writeSpans(path: string, requests: number, isOneTrace: boolean): void {
  const file = openSync(path, 'w');
  for (const piece of serviceText({ form: 'otlp', requests, seed: 2 }))
    writeFileSync(file, isOneTrace ? piece.replace(/"traceId":"\w+"/g, `"traceId":"${'a'.repeat(32)}"`) : piece);
  closeSync(file);
}

function measure(bench: Bench, requests: number, isOneTrace: boolean): { check: Measurement; parse: Measurement } {
  const file = bench.file('spans.json', (path) => writeSpans(path, requests, isOneTrace));
  const parse = bench.measure([process.execPath, '-e', PARSE_LINES, file]);
  const check = bench.tense(['check', file, '--json', ...QUESTIONS.flatMap((formula) => ['-f', formula])], {
    status: [0, 1],
  });
  rmSync(file);
  const { results } = JSON.parse(check.stdout) as { results: { violations: { count: number } }[] };
  const counts = results.map(({ violations }) => violations.count).join();
  if (requests === REQUESTS && counts !== VIOLATIONS.join())
    throw new Error(`the violations are ${counts}, not ${VIOLATIONS.join()}`);
  return { check, parse };
}

/** Three questions on a million spans of OTLP, against `JSON.parse` and against a tenth of the spans. */
export function run(bench: Bench): void {
  for (const isOneTrace of [false, true]) {
    const name = isOneTrace ? 'in one trace' : 'in traces of ten';
    const [tenth, whole] = [REQUESTS / 10, REQUESTS].map((requests) => measure(bench, requests, isOneTrace));
    bench.ratio(`${name}: check / JSON.parse`, whole.check, whole.parse, isOneTrace ? undefined : 1.5);
    bench.record({
      name: `${name}: memory`,
      value: whole.check.peakMiB,
      unit: 'MiB',
      atMost: isOneTrace ? undefined : MAX_MIB,
    });
    bench.ratio(`${name}: ten times the spans`, whole.check, tenth.check, 13);
  }
}
