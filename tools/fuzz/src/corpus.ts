// What the trials start from: the project's examples, each with formulas and options that fit it.
import type { Options } from '@tensekit/kernel';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

export interface Example {
  /** Its path under examples/. */
  readonly name: string;
  readonly text: string;
  readonly formulas: readonly string[];
  readonly propertyFile?: string;
  readonly options?: Options;
}

export const EXAMPLES_FOLDER = join(__dirname, '../../../examples');

export const readExample = (name: string): string => readFileSync(join(EXAMPLES_FOLDER, name), 'utf8');

function example(name: string, formulas: readonly string[], properties?: string, options?: Options): Example {
  return { name, text: readExample(name), formulas, options, propertyFile: properties && readExample(properties) };
}

export const EXAMPLES: readonly Example[] = [
  example('json/lights.json', ['G F go', 'AG (stop -> E[stop U go])', 'stop W (go & Y stop)', '[E](go -> <A> stop)']),
  example('paths/printer.json', ['AG (jam -> EF printed)', 'G (printed -> O+ job S ready)', 'E (G F jam & X job)']),
  example('hs/arbiter.json', ['[E] !(e0 & e1)', '<B>^2 {r0 | !r1} -> <Bi><D> e0'], 'hs/arbiter.tense', {
    strict: true,
  }),
  example('hs/folded.json', ['<Ai> p | [L] p & <Oi> length(2)', '[Ei]<O> !p <-> <Di> p'], 'hs/unwinding.tense'),
  example(
    'hs/scheduler.json',
    ['G (p1 -> let x. O x & E F (p2 & H (O x -> !p3)))', 'forall x. exists y. x < y & p3(y)'],
    'hs/scheduler.tense',
  ),
  example('timed/two-steps.json', ['F=1 F=1 b', 'let x. F+ (b & x <= 2)', 'a U(1/2,2] b', '<E> b & [B] a']),
  example('json/rounds.json', [
    'G (a -> let x. F+ (b & ~x & @x. X[0,2] b))',
    'G F[0,3] (b & O[1,inf) a)',
    'G let x. F (user != x.user & x > 1)',
    'forall x. exists y. y = x + 1 & (x ~ y | b(y))',
  ]),
  example('json/pulse.json', ['G (a -> F(0,3/2] b)', 'G x.(F+ (a & x <= 3 & H[0,1] !b))', 'a U+ (level > 2 S<=1 a)']),
  example('dot/oven.dot', ['G (heat -> F bell)', 'AG EF cooking']),
  example('hs/vending.smv', ['AG EF water', '<E> water -> <D> credit50'], 'hs/vending.tense'),
  example('paths/printer.smv', []),
  example('circuits/fifo.aag', ['AG EF empty', 'G (used <= 4 & ("head[0]" -> O pop))']),
  example('smv/peterson.smv', []),
  example('smv/jugs.smv', []),
  example('smv/overflow.smv', []),
  example('smv/gray-code.smv', []),
  example('smv/jugs.smv', ['G {small + large <= 8 & small in 0..3}', 'EF large = 4']),
  example('timed/alarm.csv', ['G (problem -> F<=5 alarm)', 'G (reset -> !problem S[2,8) alarm)'], 'timed/alarm.tense'),
  example('timed/orders.csv', ['G (paid -> F[0,2d] shipped)', 'ordered & X paid'], 'timed/patterns.tense'),
  example('timed/boiler.csv', ['G (temp > 90 -> F[0,5m] valve)'], undefined, { hold: true }),
  example('logs/freezer.csv', ['G (temp > -15 -> door)', 'F[0,15m] defined(door)']),
  example('logs/orders.csv', ['G (paid & amount >= 120.5 -> F[0,2d] user = "bob")']),
  example('data/connections.csv', ['G (open -> let x. F (close & ~x))'], 'data/connections.tense', { data: 'id' }),
  example('data/tickets.csv', ['G (file -> let x. G (pay -> amount <= x.amount))'], 'data/tickets.tense'),
  example('logs/requests.jsonl', ['G (request -> F[0,500ms] (reply & http.status < 500))']),
  example('data/service.jsonl', ['G (request -> let x. F (reply & ~x))'], undefined, {
    extract: 'req=message:req=(\\d+)',
    data: 'req',
  }),
  example('logs/claims.xes', ['G ("Register claim" & `case:channel` = web -> F[0,7d] Decide)']),
];

/** A time of each form that logs may have, with the `--time-format` that it needs. */
export const TIMES: readonly (readonly [time: string, format?: string])[] = [
  ['2024-03-01T09:00:00.5+01:00'],
  ['01.03.2024 09:00'],
  ['3/14/2024 9:00 AM'],
  ['01/Mar/2024:09:00:00 +0100'],
  ['Fri, 01 Mar 2024 09:00:00 GMT'],
  ['17:41:44,747'],
  ['1709283600000000001'],
  ['3/2'],
  ['0.25'],
  ['1709283600', '%s'],
  ['Mar  1 09:00:00.25', '%b %e %T.%f'],
  ['Friday 24-061 09:30 PM +0100', '%A %y-%j %I:%M %p %z'],
];

/** Words of each language that the examples lack. */
export const RARE_WORDS: Readonly<Record<string, string>> = {
  formula: 'WX Z T R AX EG AF G+ U+ S+ [A] [B] [D] [O] [Li] [Bi] <G> <L> <Ei> not or ↓ ¬ ⟨B̄⟩ inf ns h false hs finite',
  smv:
    'IVAR FROZENVAR INVAR TRANS INIT FAIRNESS JUSTICE COMPASSION CONSTANTS ISA INVARSPEC NAME process running self ' +
    'array of word signed unsigned union in mod xor xnor toint bool count abs max extend resize swconst word1 ' +
    'EBF ABG BU V S Y H << >> :: ? * / - 0ud8_255 0sb4_1000',
  dot: 'strict graph subgraph node edge init initial style invis -- /* */ <b> </b> + :',
  json: 'atoms fairness loop start period version data fields signal word kripke false',
  csv: 'sep= date timestamp activity NA yes no |',
  jsonl: 'case timestamp false toISOString toJSON',
  xes: 'global list values container int float boolean id lifecycle transition <![CDATA[ ]]> <!-- --> &amp; &#0;',
};
