import { spawnSync } from 'node:child_process';
import type { Bench, Measurement } from '../bench';
import type { SERVICE_QUESTIONS } from './service';

/** It is native and large, so the benchmark fetches it for its own run, and the workspace does not depend on it. */
const PACKAGE = '@duckdb/node-api@2.0.0-r.1';
const COLUMNS =
  "{time: 'TIMESTAMP', level: 'VARCHAR', event: 'VARCHAR', id: 'VARCHAR', user: 'VARCHAR', status: 'INTEGER', msg: 'VARCHAR'}";

const PROGRAM = `import { DuckDBInstance } from '@duckdb/node-api';
const connection = await (await DuckDBInstance.create(':memory:', { threads: '1' })).connect();
console.log(String((await connection.runAndReadAll(process.argv[2])).getRows()[0][0]));
`;

type Question = keyof typeof SERVICE_QUESTIONS;

const QUERIES: Record<Question, (log: string) => string> = {
  timeout: (log) => `SELECT count(*) FROM ${log} WHERE regexp_matches(msg, 'timed out after \\d+')`,
  answered: (log) => `WITH l AS MATERIALIZED (SELECT time, event, id FROM ${log})
    SELECT count(*) FROM l a WHERE event = 'request' AND NOT EXISTS
    (FROM l b WHERE b.event = 'reply' AND b.id = a.id AND b.time BETWEEN a.time AND a.time + INTERVAL 5 SECOND)`,
  guessing: (log) => `SELECT count(*) FROM (SELECT count(*) OVER
    (PARTITION BY user ORDER BY time RANGE INTERVAL 1 MINUTE PRECEDING) n FROM ${log} WHERE status = 401) WHERE n > 5`,
};

function install({ folder }: Bench): string {
  const { status, stderr } = spawnSync('npm', ['install', '--prefix', folder, '--ignore-scripts', PACKAGE], {
    encoding: 'utf8',
  });
  if (status !== 0) throw new Error(`${PACKAGE} could not be installed: ${stderr}`);
  return PROGRAM;
}

/** Asks a question about the service's log in SQL, on one thread. The process prints the number of violations. */
export function askDuckDb(bench: Bench, file: string, question: Question): Measurement {
  const log = `${file.endsWith('.csv') ? 'read_csv' : 'read_json'}('${file}', columns = ${COLUMNS})`;
  return bench.measure([process.execPath, bench.file('duckdb.mjs', () => install(bench)), QUERIES[question](log)]);
}
