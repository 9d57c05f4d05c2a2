// Prints the cases on whole Kripke structures of the given case files, each with the symbolic procedure of its logic.
import { readFileSync } from 'node:fs';

const cases = process.argv.slice(2).flatMap((file) =>
  readFileSync(file, 'utf8')
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line)),
);
for (const one of cases) {
  if (one.task !== 'check' || one.input?.kind !== 'kripke' || one.track) continue;
  console.log(JSON.stringify({ ...one, procedure: one.logic === 'hs' ? 'hs-symbolic' : 'marked-symbolic' }));
}
