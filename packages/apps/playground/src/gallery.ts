import type { Focus, Settings, Setup } from './setup';

export interface Example {
  readonly id: string;
  readonly title: string;
  readonly summary: string;
  /** The paths of its files under `examples/`, which the build puts into the page. */
  readonly files: readonly [input: string, properties?: string];
  /** For an input that has neither a property file nor specs of its own. */
  readonly properties?: string;
  readonly options?: Settings;
  /** The result to show first. */
  readonly focus?: Focus;
}

export interface Shelf {
  readonly title: string;
  /** The paper that its examples come from, or follow. */
  readonly source?: string;
  readonly examples: readonly Example[];
}

export const GALLERY: readonly Shelf[] = [
  {
    title: 'Start here',
    examples: [
      {
        id: 'shop',
        title: 'A shop’s log',
        summary: 'Three rules for ten rows, and the order that shipped too late.',
        files: ['playground/shop.csv', 'playground/shop.tense'],
      },
      {
        id: 'service',
        title: 'A service’s log',
        summary: 'Text matches, arithmetic, and “no more than two in ten seconds”.',
        files: ['terms/service.csv', 'terms/service.tense'],
      },
      {
        id: 'traces',
        title: 'A shop’s traces',
        summary: 'OpenTelemetry spans, with a query in a loop and a call that outlives its request.',
        files: ['spans/traces.json', 'spans/shop.tense'],
        focus: { name: 'children_stay_inside' },
      },
    ],
  },
  {
    title: 'Intervals under three semantics',
    source: 'Bozzelli, Molinari, Montanari, Peron and Sala, “Interval vs. Point Temporal Logic Model Checking”',
    examples: [
      {
        id: 'vending',
        title: 'Vending machine',
        summary: 'Five HS properties, three of which tell the semantics apart.',
        files: ['hs/vending.smv', 'hs/vending.tense'],
        options: { semantics: 'all' },
        focus: { name: 'can_resume', semantics: 'trace-based' },
      },
      {
        id: 'folded',
        title: 'A loop, folded',
        summary: 'Each state with p has a predecessor with p, if any past counts.',
        files: ['hs/folded.json', 'hs/unwinding.tense'],
        options: { semantics: 'all' },
      },
      {
        id: 'unwound',
        title: 'The same loop, unwound',
        summary: 'The same computation tree, and another state-based verdict.',
        files: ['hs/unwound.json', 'hs/unwinding.tense'],
        options: { semantics: 'all' },
      },
    ],
  },
  {
    title: 'Strict intervals',
    source: 'Molinari’s thesis on HS model checking',
    examples: [
      {
        id: 'scheduler',
        title: 'Scheduler',
        summary: 'Three processes take turns, but it is no round robin.',
        files: ['hs/scheduler.json', 'hs/scheduler.tense'],
        options: { strict: true },
      },
      {
        id: 'arbiter',
        title: 'Faulty arbiter',
        summary: 'When both processes ask, both may be granted.',
        files: ['hs/arbiter.json', 'hs/arbiter.tense'],
        options: { strict: true },
      },
    ],
  },
  {
    title: 'Deadlines',
    source: 'After Bouyer, Chevalier and Markey, “On the Expressiveness of TPTL and MTL”',
    examples: [
      {
        id: 'alarm',
        title: 'Alarm and failsafe',
        summary: 'One deadline for two steps needs a clock.',
        files: ['timed/alarm.csv', 'timed/alarm.tense'],
      },
      {
        id: 'two-steps',
        title: 'Pointwise or continuous',
        summary: 'Two steps of one unit are not always one step of two.',
        files: ['timed/two-steps.json'],
        properties: 'two_steps: F=1 F=1 b\none_step: F=2 b\n',
        options: { semantics: 'all' },
      },
      {
        id: 'orders',
        title: 'Orders',
        summary: 'Response, precedence and absence on a log with cases.',
        files: ['timed/orders.csv', 'timed/patterns.tense'],
      },
    ],
  },
  {
    title: 'Data',
    source: 'In the hybrid temporal logic on data words of Kara and Schwentick',
    examples: [
      {
        id: 'connections',
        title: 'Connections',
        summary: 'Each one is closed, opened once, and used by its owner.',
        files: ['data/connections.csv', 'data/connections.tense'],
      },
      {
        id: 'tickets',
        title: 'Four eyes',
        summary: 'Nobody checks a ticket that they filed.',
        files: ['data/tickets.csv', 'data/tickets.tense'],
      },
    ],
  },
  {
    title: 'LTL and CTL',
    examples: [
      {
        id: 'peterson',
        title: 'Peterson’s lock',
        summary: 'Mutual exclusion under fairness. Try to break it.',
        files: ['smv/peterson.smv'],
      },
      {
        id: 'printer',
        title: 'Printer',
        summary: 'A jam can always be cleared, but may last for ever.',
        files: ['paths/printer.json'],
        properties: 'jobs_finish: G (job -> F printed)\njams_can_clear: AG (jam -> EF printed)\n',
      },
      {
        id: 'jugs',
        title: 'Water jugs',
        summary: 'The counterexample is the puzzle’s shortest solution.',
        files: ['smv/jugs.smv'],
      },
      {
        id: 'counters',
        title: 'A long search',
        summary: 'Millions of states: watch the progress, and stop it.',
        files: ['playground/counters.smv', 'playground/counters.tense'],
      },
    ],
  },
];

export const exampleNamed = (id: string): Example | undefined =>
  GALLERY.flatMap(({ examples }) => examples).find((example) => example.id === id);

/** `texts` holds the example's files by their paths. */
export function setupOf(example: Example, texts: Readonly<Record<string, string>>): Setup {
  const [input, properties] = example.files;
  return {
    name: input.slice(input.lastIndexOf('/') + 1),
    input: texts[input],
    properties: properties ? texts[properties] : (example.properties ?? ''),
    options: example.options ?? {},
    focus: example.focus,
  };
}
