// Written by `npm run sync` from the plugins themselves.
import type { LazyPlugin } from '@tensekit/kernel';

// prettier-ignore
export const catalogue: readonly LazyPlugin[] = [
  {
    name: '@tensekit/format-aiger',
    load: async () => (await import('@tensekit/format-aiger')).aiger(),
    outline: {
      formats: [
        {"id":"aiger","title":"Circuits in AIGER 1.9, ASCII or binary","extensions":[".aag",".aig"]},
      ],
      reporters: [
        {"id":"aiger-witness","title":"A circuit's verdicts and counterexamples, in the witness format of AIGER","extensions":[".aiw",".wit"]},
      ],
    },
  },
  {
    name: '@tensekit/format-chrome',
    load: async () => (await import('@tensekit/format-chrome')).chrome(),
    outline: {
      formats: [
        {"id":"chrome","title":"Chrome trace events, as spans","extensions":[],"claim":{"text":"^\\s*[[{][^]*\"(?:traceEvents|ph|dataOrigin)\""}},
      ],
    },
  },
  {
    name: '@tensekit/format-csv',
    load: async () => (await import('@tensekit/format-csv')).csv(),
    outline: {
      formats: [
        {"id":"csv","title":"logs as comma-separated values","extensions":[".csv"]},
        {"id":"tsv","title":"logs as tab-separated values","extensions":[".tsv",".tab"]},
      ],
      flags: [
        {"id":"time","title":"the column of times, or those of date and time; \"none\" to ignore times","value":"COL[,COL]","commands":["check","monitor"],"reading":true},
        {"id":"timeFormat","title":"how times are written, as for strftime: \"%d/%m/%Y %H:%M\"","value":"FORMAT","commands":["check","monitor"],"reading":true},
        {"id":"timeUnit","title":"what numeric times count: ns, us, ms, s, m, h or d","value":"UNIT","commands":["check","monitor"],"reading":true},
        {"id":"dateOrder","title":"how to read a date such as 01/02/2024: dmy, mdy or ymd","value":"ORDER","commands":["check","monitor"],"reading":true},
        {"id":"zone","title":"the zone of times without an offset, such as Europe/Berlin (UTC)","value":"ZONE","commands":["check","monitor"],"reading":true},
        {"id":"year","title":"the year of the first record, where dates have none","value":"YEAR","commands":["check","monitor"],"reading":true},
        {"id":"event","title":"the column whose values are atoms, or \"none\"","value":"COL","commands":["check","monitor"],"reading":true},
        {"id":"case","title":"the column that splits the log into cases, or \"none\"","value":"COL","commands":["check","monitor"],"reading":true},
        {"id":"data","title":"the column that ~ compares","value":"COL","commands":["check","monitor"],"reading":true},
        {"id":"extract","title":"add a column that holds the first match, or its first group","value":"NAME=COL:REGEX","repeats":true,"commands":["check","monitor"],"reading":true},
        {"id":"sort","title":"sort the rows by time, keeping their numbers","commands":["check"],"reading":true},
        {"id":"skipBadRows","title":"report rows that cannot be read, and pass over them","commands":["check","monitor"],"reading":true},
        {"id":"decimal","title":"the decimal mark in numbers: \"point\" or \"comma\"; the other then groups digits","value":"MARK","commands":["check","monitor"],"reading":true},
        {"id":"encoding","title":"the encoding of a log without a byte-order mark, such as windows-1250","value":"NAME","commands":["check","monitor"],"reading":true},
        {"id":"maxRowLength","title":"the longest row of a log (16M)","value":"SIZE","commands":["check","monitor"],"reading":true},
        {"id":"delimiter","title":"what separates the values of a row: one character, or \"tab\"","value":"CHAR","commands":["check","monitor"],"reading":true},
        {"id":"headerLine","title":"the line that names the columns of a CSV or TSV file","value":"N","commands":["check","monitor"],"reading":true},
      ],
    },
  },
  {
    name: '@tensekit/format-dot',
    load: async () => (await import('@tensekit/format-dot')).dot(),
    outline: {
      formats: [
        {"id":"dot","title":"Kripke structures drawn in the DOT language of Graphviz, and the state graphs of TLC","extensions":[".dot",".gv"]},
      ],
      flags: [
        {"id":"deadlock","title":"what to do with a state that has no successor: \"error\" or \"loop\"","value":"HOW","commands":["check"],"reading":true},
      ],
    },
  },
  {
    name: '@tensekit/format-gzip',
    load: async () => (await import('@tensekit/format-gzip')).gzip(),
    outline: {
      formats: [
        {"id":"gzip","title":"any input, packed with gzip","extensions":[".gz",".gzip"]},
      ],
      flags: [
        {"id":"maxUnpacked","title":"the most that a gzip file may unpack to (256M, or 200 times its size if that is more)","value":"SIZE","commands":["check","monitor"],"reading":true},
      ],
    },
  },
  {
    name: '@tensekit/format-jaeger',
    load: async () => (await import('@tensekit/format-jaeger')).jaeger(),
    outline: {
      formats: [
        {"id":"jaeger","title":"Jaeger traces in JSON, as spans","extensions":[],"claim":{"text":"^\\s*[[{][^]*\"(?:spanID|processes)\""}},
      ],
    },
  },
  {
    name: '@tensekit/format-json',
    load: async () => (await import('@tensekit/format-json')).json(),
    outline: {
      formats: [
        {"id":"json","title":"Kripke structures, words, signals and lists of rows in JSON","extensions":[".json"]},
      ],
      flags: [
        {"id":"deadlock","title":"what to do with a state that has no successor: \"error\" or \"loop\"","value":"HOW","commands":["check"],"reading":true},
        {"id":"rows","title":"the field of a JSON object whose list is the log","value":"FIELD","commands":["check","monitor"],"reading":true},
        {"id":"time","title":"the column of times, or those of date and time; \"none\" to ignore times","value":"COL[,COL]","commands":["check","monitor"],"reading":true},
        {"id":"timeFormat","title":"how times are written, as for strftime: \"%d/%m/%Y %H:%M\"","value":"FORMAT","commands":["check","monitor"],"reading":true},
        {"id":"timeUnit","title":"what numeric times count: ns, us, ms, s, m, h or d","value":"UNIT","commands":["check","monitor"],"reading":true},
        {"id":"dateOrder","title":"how to read a date such as 01/02/2024: dmy, mdy or ymd","value":"ORDER","commands":["check","monitor"],"reading":true},
        {"id":"zone","title":"the zone of times without an offset, such as Europe/Berlin (UTC)","value":"ZONE","commands":["check","monitor"],"reading":true},
        {"id":"year","title":"the year of the first record, where dates have none","value":"YEAR","commands":["check","monitor"],"reading":true},
        {"id":"event","title":"the column whose values are atoms, or \"none\"","value":"COL","commands":["check","monitor"],"reading":true},
        {"id":"case","title":"the column that splits the log into cases, or \"none\"","value":"COL","commands":["check","monitor"],"reading":true},
        {"id":"data","title":"the column that ~ compares","value":"COL","commands":["check","monitor"],"reading":true},
        {"id":"extract","title":"add a column that holds the first match, or its first group","value":"NAME=COL:REGEX","repeats":true,"commands":["check","monitor"],"reading":true},
        {"id":"sort","title":"sort the rows by time, keeping their numbers","commands":["check"],"reading":true},
        {"id":"skipBadRows","title":"report rows that cannot be read, and pass over them","commands":["check","monitor"],"reading":true},
        {"id":"decimal","title":"the decimal mark in numbers: \"point\" or \"comma\"; the other then groups digits","value":"MARK","commands":["check","monitor"],"reading":true},
        {"id":"encoding","title":"the encoding of a log without a byte-order mark, such as windows-1250","value":"NAME","commands":["check","monitor"],"reading":true},
        {"id":"maxRowLength","title":"the longest row of a log (16M)","value":"SIZE","commands":["check","monitor"],"reading":true},
      ],
    },
  },
  {
    name: '@tensekit/format-jsonl',
    load: async () => (await import('@tensekit/format-jsonl')).jsonl(),
    outline: {
      formats: [
        {"id":"jsonl","title":"logs with one JSON object a line","extensions":[".jsonl",".ndjson",".jsonlines",".json"]},
      ],
      flags: [
        {"id":"time","title":"the column of times, or those of date and time; \"none\" to ignore times","value":"COL[,COL]","commands":["check","monitor"],"reading":true},
        {"id":"timeFormat","title":"how times are written, as for strftime: \"%d/%m/%Y %H:%M\"","value":"FORMAT","commands":["check","monitor"],"reading":true},
        {"id":"timeUnit","title":"what numeric times count: ns, us, ms, s, m, h or d","value":"UNIT","commands":["check","monitor"],"reading":true},
        {"id":"dateOrder","title":"how to read a date such as 01/02/2024: dmy, mdy or ymd","value":"ORDER","commands":["check","monitor"],"reading":true},
        {"id":"zone","title":"the zone of times without an offset, such as Europe/Berlin (UTC)","value":"ZONE","commands":["check","monitor"],"reading":true},
        {"id":"year","title":"the year of the first record, where dates have none","value":"YEAR","commands":["check","monitor"],"reading":true},
        {"id":"event","title":"the column whose values are atoms, or \"none\"","value":"COL","commands":["check","monitor"],"reading":true},
        {"id":"case","title":"the column that splits the log into cases, or \"none\"","value":"COL","commands":["check","monitor"],"reading":true},
        {"id":"data","title":"the column that ~ compares","value":"COL","commands":["check","monitor"],"reading":true},
        {"id":"extract","title":"add a column that holds the first match, or its first group","value":"NAME=COL:REGEX","repeats":true,"commands":["check","monitor"],"reading":true},
        {"id":"sort","title":"sort the rows by time, keeping their numbers","commands":["check"],"reading":true},
        {"id":"skipBadRows","title":"report rows that cannot be read, and pass over them","commands":["check","monitor"],"reading":true},
        {"id":"decimal","title":"the decimal mark in numbers: \"point\" or \"comma\"; the other then groups digits","value":"MARK","commands":["check","monitor"],"reading":true},
        {"id":"encoding","title":"the encoding of a log without a byte-order mark, such as windows-1250","value":"NAME","commands":["check","monitor"],"reading":true},
        {"id":"maxRowLength","title":"the longest row of a log (16M)","value":"SIZE","commands":["check","monitor"],"reading":true},
      ],
    },
  },
  {
    name: '@tensekit/format-module',
    load: async () => (await import('@tensekit/format-module')).modules(),
    outline: {
      formats: [
        {"id":"module","title":"A TypeScript or JavaScript module that exports a model or an XState machine","extensions":[".ts",".mts",".cts",".js",".mjs",".cjs"]},
      ],
    },
  },
  {
    name: '@tensekit/format-otlp',
    load: async () => (await import('@tensekit/format-otlp')).otlp(),
    outline: {
      formats: [
        {"id":"otlp","title":"OpenTelemetry traces in OTLP JSON, one document or one a line, as spans","extensions":[],"claim":{"text":"^\\s*[[{][^]*\"(?:resourceSpans|resource_spans|batches)\""}},
        {"id":"otel-sdk","title":"a list of the OpenTelemetry SDK's spans, from a program","extensions":[],"claim":{}},
      ],
    },
  },
  {
    name: '@tensekit/format-parquet',
    load: async () => (await import('@tensekit/format-parquet')).parquet(),
    outline: {
      formats: [
        {"id":"parquet","title":"logs as Parquet files","extensions":[".parquet",".parq",".pq"]},
      ],
      flags: [
        {"id":"time","title":"the column of times, or those of date and time; \"none\" to ignore times","value":"COL[,COL]","commands":["check","monitor"],"reading":true},
        {"id":"timeFormat","title":"how times are written, as for strftime: \"%d/%m/%Y %H:%M\"","value":"FORMAT","commands":["check","monitor"],"reading":true},
        {"id":"timeUnit","title":"what numeric times count: ns, us, ms, s, m, h or d","value":"UNIT","commands":["check","monitor"],"reading":true},
        {"id":"dateOrder","title":"how to read a date such as 01/02/2024: dmy, mdy or ymd","value":"ORDER","commands":["check","monitor"],"reading":true},
        {"id":"zone","title":"the zone of times without an offset, such as Europe/Berlin (UTC)","value":"ZONE","commands":["check","monitor"],"reading":true},
        {"id":"year","title":"the year of the first record, where dates have none","value":"YEAR","commands":["check","monitor"],"reading":true},
        {"id":"event","title":"the column whose values are atoms, or \"none\"","value":"COL","commands":["check","monitor"],"reading":true},
        {"id":"case","title":"the column that splits the log into cases, or \"none\"","value":"COL","commands":["check","monitor"],"reading":true},
        {"id":"data","title":"the column that ~ compares","value":"COL","commands":["check","monitor"],"reading":true},
        {"id":"extract","title":"add a column that holds the first match, or its first group","value":"NAME=COL:REGEX","repeats":true,"commands":["check","monitor"],"reading":true},
        {"id":"sort","title":"sort the rows by time, keeping their numbers","commands":["check"],"reading":true},
        {"id":"skipBadRows","title":"report rows that cannot be read, and pass over them","commands":["check","monitor"],"reading":true},
        {"id":"decimal","title":"the decimal mark in numbers: \"point\" or \"comma\"; the other then groups digits","value":"MARK","commands":["check","monitor"],"reading":true},
        {"id":"encoding","title":"the encoding of a log without a byte-order mark, such as windows-1250","value":"NAME","commands":["check","monitor"],"reading":true},
        {"id":"maxRowLength","title":"the longest row of a log (16M)","value":"SIZE","commands":["check","monitor"],"reading":true},
      ],
    },
  },
  {
    name: '@tensekit/format-program',
    load: async () => (await import('@tensekit/format-program')).programs(),
    outline: {
      formats: [
        {"id":"program","title":"A state machine that a program gives to defineModel","extensions":[]},
      ],
      flags: [
        {"id":"deadlock","title":"what to do with a state that has no successor: \"error\" or \"loop\"","value":"HOW","commands":["check"],"reading":true},
      ],
    },
  },
  {
    name: '@tensekit/format-smv',
    load: async () => (await import('@tensekit/format-smv')).smv(),
    outline: {
      formats: [
        {"id":"smv","title":"Models and specifications in NuSMV's language","extensions":[".smv",".nusmv"]},
      ],
      flags: [
        {"id":"deadlock","title":"what to do with a state that has no successor: \"error\" or \"loop\"","value":"HOW","commands":["check"],"reading":true},
      ],
    },
  },
  {
    name: '@tensekit/format-span-table',
    load: async () => (await import('@tensekit/format-span-table')).spanTable(),
    outline: {
      formats: [
        {"id":"span-table","title":"the rows of any table as spans, given --start, and --end or --duration","extensions":[],"claim":{"options":["start","end","duration"]}},
      ],
      flags: [
        {"id":"start","title":"read a table as spans, which start at this column","value":"COL","commands":["check"],"reading":true},
        {"id":"end","title":"the column at which those spans end","value":"COL","commands":["check"],"reading":true},
        {"id":"duration","title":"the column that says how long those spans last","value":"COL","commands":["check"],"reading":true},
        {"id":"spanId","title":"the column of their ids, where the header does not make it plain","value":"COL","commands":["check"],"reading":true},
        {"id":"parentId","title":"the column of their parents' ids, likewise","value":"COL","commands":["check"],"reading":true},
      ],
    },
  },
  {
    name: '@tensekit/format-spans',
    load: async () => (await import('@tensekit/format-spans')).spansJson(),
    outline: {
      formats: [
        {"id":"spans","title":"spans in JSON of the kind \"spans\"","extensions":[],"claim":{"text":"\"kind\"\\s*:\\s*\"spans\"|^\\s*\\{\\s*\"spans\""}},
      ],
    },
  },
  {
    name: '@tensekit/format-text',
    load: async () => (await import('@tensekit/format-text')).textLogs(),
    outline: {
      formats: [
        {"id":"text","title":"logs as programs write them: syslog, web access logs, logfmt, container logs and the like","extensions":[".syslog",".logfmt"],"claim":{"options":["pattern"]}},
      ],
      flags: [
        {"id":"time","title":"the column of times, or those of date and time; \"none\" to ignore times","value":"COL[,COL]","commands":["check","monitor"],"reading":true},
        {"id":"timeFormat","title":"how times are written, as for strftime: \"%d/%m/%Y %H:%M\"","value":"FORMAT","commands":["check","monitor"],"reading":true},
        {"id":"timeUnit","title":"what numeric times count: ns, us, ms, s, m, h or d","value":"UNIT","commands":["check","monitor"],"reading":true},
        {"id":"dateOrder","title":"how to read a date such as 01/02/2024: dmy, mdy or ymd","value":"ORDER","commands":["check","monitor"],"reading":true},
        {"id":"zone","title":"the zone of times without an offset, such as Europe/Berlin (UTC)","value":"ZONE","commands":["check","monitor"],"reading":true},
        {"id":"year","title":"the year of the first record, where dates have none","value":"YEAR","commands":["check","monitor"],"reading":true},
        {"id":"event","title":"the column whose values are atoms, or \"none\"","value":"COL","commands":["check","monitor"],"reading":true},
        {"id":"case","title":"the column that splits the log into cases, or \"none\"","value":"COL","commands":["check","monitor"],"reading":true},
        {"id":"data","title":"the column that ~ compares","value":"COL","commands":["check","monitor"],"reading":true},
        {"id":"extract","title":"add a column that holds the first match, or its first group","value":"NAME=COL:REGEX","repeats":true,"commands":["check","monitor"],"reading":true},
        {"id":"sort","title":"sort the rows by time, keeping their numbers","commands":["check"],"reading":true},
        {"id":"skipBadRows","title":"report rows that cannot be read, and pass over them","commands":["check","monitor"],"reading":true},
        {"id":"decimal","title":"the decimal mark in numbers: \"point\" or \"comma\"; the other then groups digits","value":"MARK","commands":["check","monitor"],"reading":true},
        {"id":"encoding","title":"the encoding of a log without a byte-order mark, such as windows-1250","value":"NAME","commands":["check","monitor"],"reading":true},
        {"id":"maxRowLength","title":"the longest row of a log (16M)","value":"SIZE","commands":["check","monitor"],"reading":true},
        {"id":"pattern","title":"how the lines of a text log are laid out: a regular expression whose named groups are columns","value":"REGEX","commands":["check","monitor"],"reading":true},
      ],
    },
  },
  {
    name: '@tensekit/format-xes',
    load: async () => (await import('@tensekit/format-xes')).xes(),
    outline: {
      formats: [
        {"id":"xes","title":"event logs in XES, the XML format of process mining","extensions":[".xes"]},
      ],
      flags: [
        {"id":"time","title":"the column of times, or those of date and time; \"none\" to ignore times","value":"COL[,COL]","commands":["check","monitor"],"reading":true},
        {"id":"timeFormat","title":"how times are written, as for strftime: \"%d/%m/%Y %H:%M\"","value":"FORMAT","commands":["check","monitor"],"reading":true},
        {"id":"timeUnit","title":"what numeric times count: ns, us, ms, s, m, h or d","value":"UNIT","commands":["check","monitor"],"reading":true},
        {"id":"dateOrder","title":"how to read a date such as 01/02/2024: dmy, mdy or ymd","value":"ORDER","commands":["check","monitor"],"reading":true},
        {"id":"zone","title":"the zone of times without an offset, such as Europe/Berlin (UTC)","value":"ZONE","commands":["check","monitor"],"reading":true},
        {"id":"year","title":"the year of the first record, where dates have none","value":"YEAR","commands":["check","monitor"],"reading":true},
        {"id":"event","title":"the column whose values are atoms, or \"none\"","value":"COL","commands":["check","monitor"],"reading":true},
        {"id":"case","title":"the column that splits the log into cases, or \"none\"","value":"COL","commands":["check","monitor"],"reading":true},
        {"id":"data","title":"the column that ~ compares","value":"COL","commands":["check","monitor"],"reading":true},
        {"id":"extract","title":"add a column that holds the first match, or its first group","value":"NAME=COL:REGEX","repeats":true,"commands":["check","monitor"],"reading":true},
        {"id":"sort","title":"sort the rows by time, keeping their numbers","commands":["check"],"reading":true},
        {"id":"skipBadRows","title":"report rows that cannot be read, and pass over them","commands":["check","monitor"],"reading":true},
        {"id":"decimal","title":"the decimal mark in numbers: \"point\" or \"comma\"; the other then groups digits","value":"MARK","commands":["check","monitor"],"reading":true},
        {"id":"encoding","title":"the encoding of a log without a byte-order mark, such as windows-1250","value":"NAME","commands":["check","monitor"],"reading":true},
        {"id":"maxRowLength","title":"the longest row of a log (16M)","value":"SIZE","commands":["check","monitor"],"reading":true},
        {"id":"lifecycle","title":"keep only the XES events with this lifecycle transition, such as complete","value":"NAME","commands":["check","monitor"],"reading":true},
      ],
    },
  },
  {
    name: '@tensekit/format-xstate',
    load: async () => (await import('@tensekit/format-xstate')).xstate(),
    outline: {
      formats: [
        {"id":"xstate","title":"An XState 5 machine","extensions":[]},
      ],
    },
  },
  {
    name: '@tensekit/format-zipkin',
    load: async () => (await import('@tensekit/format-zipkin')).zipkin(),
    outline: {
      formats: [
        {"id":"zipkin","title":"Zipkin v2 traces, as spans","extensions":[],"claim":{"text":"^\\s*[[{][^]*\"traceId\""}},
      ],
    },
  },
  {
    name: '@tensekit/logic-ctl',
    load: async () => (await import('@tensekit/logic-ctl')).ctl(),
    outline: {
      logics: [
        {"id":"ctl","title":"Computation tree logic","rank":20},
      ],
    },
  },
  {
    name: '@tensekit/logic-ctl-star',
    load: async () => (await import('@tensekit/logic-ctl-star')).ctlStar(),
    outline: {
      logics: [
        {"id":"ctl-star","title":"CTL*: path quantifiers over future LTL","rank":30},
      ],
    },
  },
  {
    name: '@tensekit/logic-delay',
    load: async () => (await import('@tensekit/logic-delay')).delay(),
    outline: {
      logics: [
        {"id":"delay","title":"The steps between two CTL conditions, for SMV's COMPUTE","rank":1000},
      ],
    },
  },
  {
    name: '@tensekit/logic-fo',
    load: async () => (await import('@tensekit/logic-fo')).fo(),
    outline: {
      logics: [
        {"id":"fo","title":"First-order logic on words and data words","rank":100},
      ],
    },
  },
  {
    name: '@tensekit/logic-freeze-ltl',
    load: async () => (await import('@tensekit/logic-freeze-ltl')).freezeLtl(),
    outline: {
      logics: [
        {"id":"freeze-ltl","title":"LTL with the freeze quantifier: HTL without @ and without variables as atoms","rank":80},
      ],
    },
  },
  {
    name: '@tensekit/logic-hs',
    load: async () => (await import('@tensekit/logic-hs')).hs(),
    outline: {
      logics: [
        {"id":"hs","title":"Halpern and Shoham's logic of intervals","rank":40},
      ],
      flags: [
        {"id":"strict","title":"in HS, drop the intervals of one point","commands":["check","sat","equiv","translate"]},
        {"id":"track","title":"judge this one track, such as s0,s1, instead of all initial ones","value":"STATES","commands":["check"]},
      ],
    },
  },
  {
    name: '@tensekit/logic-htl',
    load: async () => (await import('@tensekit/logic-htl')).htl(),
    outline: {
      logics: [
        {"id":"htl","title":"Hybrid temporal logic on data words","rank":70},
      ],
    },
  },
  {
    name: '@tensekit/logic-hybrid-ctl-star',
    load: async () => (await import('@tensekit/logic-hybrid-ctl-star')).hybridCtlStar(),
    outline: {
      logics: [
        {"id":"hybrid-ctl-star","title":"CTL* with linear past and binders","rank":90},
      ],
    },
  },
  {
    name: '@tensekit/logic-ltl',
    load: async () => (await import('@tensekit/logic-ltl')).ltl(),
    outline: {
      logics: [
        {"id":"ltl","title":"Linear temporal logic, with past","rank":10},
      ],
    },
  },
  {
    name: '@tensekit/logic-mtl',
    load: async () => (await import('@tensekit/logic-mtl')).mtl(),
    outline: {
      logics: [
        {"id":"mtl","title":"Metric temporal logic, with past","rank":50},
      ],
    },
  },
  {
    name: '@tensekit/logic-tptl',
    load: async () => (await import('@tensekit/logic-tptl')).tptl(),
    outline: {
      logics: [
        {"id":"tptl","title":"Timed propositional temporal logic, with past","rank":60},
      ],
    },
  },
  {
    name: '@tensekit/procedure-bdd',
    load: async () => (await import('@tensekit/procedure-bdd')).bdd(),
    outline: {
      procedures: [
        {"id":"bdd","title":"Invariants, CTL, LTL and CTL* by BDDs, for models too large to list","task":"check","logics":["ltl","ctl","ctl-star","delay"],"semantics":["infinite","finite","reachable"],"models":["kripke"],"joinsLater":true,"needs":"symbolic"},
      ],
      flags: [
        {"id":"satisfying","title":"Count and list the reachable states of an SMV model or a circuit where the formula holds","commands":["check"],"implies":{"procedure":"bdd"}},
        {"id":"maxSatisfying","title":"List so many of those states (default 100)","value":"N","commands":["check"]},
      ],
    },
  },
  {
    name: '@tensekit/procedure-bmc',
    load: async () => (await import('@tensekit/procedure-bmc')).bmc(),
    outline: {
      procedures: [
        {"id":"bmc","title":"Invariants and LTL with past, by bounded model checking","task":"check","logics":["ltl","ctl","ctl-star"],"semantics":["infinite","finite","reachable"],"models":["kripke"],"joinsLater":true,"needs":"symbolic"},
        {"id":"bmc","title":"Satisfiability of LTL with past, by bounded model checking","task":"sat","logics":["ltl"],"semantics":["infinite","finite"],"models":[],"joinsLater":true},
      ],
      flags: [
        {"id":"bound","title":"the most steps that bmc and k-induction take (1000)","value":"N","commands":["check"]},
      ],
    },
  },
  {
    name: '@tensekit/procedure-bounded-sat',
    load: async () => (await import('@tensekit/procedure-bounded-sat')).boundedSat(),
    outline: {
      procedures: [
        {"id":"bounded-sat","title":"searches for a short word or signal; never answers unsat","task":"sat","logics":["mtl","tptl","htl","freeze-ltl","fo"],"semantics":["pointwise","continuous","finite","infinite"],"models":[]},
      ],
      flags: [
        {"id":"bound","title":"the most events in a word that is searched for (8)","value":"N","commands":["sat","equiv"]},
      ],
    },
  },
  {
    name: '@tensekit/procedure-ctl',
    load: async () => (await import('@tensekit/procedure-ctl')).ctlFixpoints(),
    outline: {
      procedures: [
        {"id":"ctl-fixpoints","title":"CTL by fixpoints over sets of states","task":"check","logics":["ctl","ctl-star"],"semantics":["infinite"],"models":["kripke"]},
      ],
    },
  },
  {
    name: '@tensekit/procedure-ctl-star',
    load: async () => (await import('@tensekit/procedure-ctl-star')).ctlStarAutomata(),
    outline: {
      procedures: [
        {"id":"ctl-star-automata","title":"CTL* and finitary CTL*, by one LTL product for each quantifier","task":"check","logics":["ctl","ctl-star"],"semantics":["infinite","finite"],"models":["kripke"]},
      ],
    },
  },
  {
    name: '@tensekit/procedure-existential-sat',
    load: async () => (await import('@tensekit/procedure-existential-sat')).existentialSat(),
    outline: {
      procedures: [
        {"id":"existential-sat","title":"Satisfiability of TPTL_F and MTL_F, by difference constraints","task":"sat","logics":["mtl","tptl"],"semantics":["pointwise","continuous"],"models":[]},
      ],
    },
  },
  {
    name: '@tensekit/procedure-hs-automata',
    load: async () => (await import('@tensekit/procedure-hs-automata')).hsAutomata(),
    outline: {
      procedures: [
        {"id":"hs-automata","title":"All of HS by automata over colours of states, in time linear in the model","task":"check","logics":["hs"],"semantics":["state-based","computation-tree","trace-based","finite"],"models":["kripke","word"]},
        {"id":"hs-sat","title":"Satisfiability of HS on words, by the same automata on the model of all valuations","task":"sat","logics":["hs"],"semantics":["trace-based","finite"],"models":[]},
      ],
      flags: [
        {"id":"maxAutomaton","title":"give up if the automaton of an HS, FO or hybrid subformula needs more states (default 200000)","value":"N","commands":["check","sat","equiv"]},
      ],
    },
  },
  {
    name: '@tensekit/procedure-hs-descriptors',
    load: async () => (await import('@tensekit/procedure-hs-descriptors')).hsDescriptors(),
    outline: {
      procedures: [
        {"id":"hs-descriptors","title":"All of strict HS on a few states, by descriptors of tracks","task":"check","logics":["hs"],"semantics":["state-based"],"models":["kripke"]},
      ],
    },
  },
  {
    name: '@tensekit/procedure-hs-representatives',
    load: async () => (await import('@tensekit/procedure-hs-representatives')).hsRepresentatives(),
    outline: {
      procedures: [
        {"id":"hs-representatives","title":"Strict HS without E, or without B, on a few states, by track representatives","task":"check","logics":["hs"],"semantics":["state-based"],"models":["kripke"]},
      ],
    },
  },
  {
    name: '@tensekit/procedure-hs-symbolic',
    load: async () => (await import('@tensekit/procedure-hs-symbolic')).hsSymbolic(),
    outline: {
      procedures: [
        {"id":"hs-symbolic","title":"All of HS by the automata of hs-automata on BDDs, for models too large to list","task":"check","logics":["hs"],"semantics":["state-based","computation-tree","trace-based"],"models":["kripke"],"joinsLater":true,"needs":"symbolic"},
      ],
      flags: [
        {"id":"maxAutomaton","title":"give up if the automaton of an HS, FO or hybrid subformula needs more states (default 200000)","value":"N","commands":["check","sat","equiv"]},
      ],
    },
  },
  {
    name: '@tensekit/procedure-hs-universal',
    load: async () => (await import('@tensekit/procedure-hs-universal')).hsUniversal(),
    outline: {
      procedures: [
        {"id":"hs-universal","title":"Strict HS with & and [A] [Ai] [B] [E], by a search for a counterexample","task":"check","logics":["hs"],"semantics":["state-based"],"models":["kripke"]},
      ],
    },
  },
  {
    name: '@tensekit/procedure-htl-general',
    load: async () => (await import('@tensekit/procedure-htl-general')).htlGeneral(),
    outline: {
      procedures: [
        {"id":"htl-general","title":"any formula on a data word, polynomial for a fixed number of variables","task":"check","logics":["htl","freeze-ltl","fo"],"semantics":["finite","infinite"],"models":["word"]},
      ],
    },
  },
  {
    name: '@tensekit/procedure-htl-indexed',
    load: async () => (await import('@tensekit/procedure-htl-indexed')).htlIndexed(),
    outline: {
      procedures: [
        {"id":"htl-indexed","title":"searches guarded by equality on a finite data word, in linear time","task":"check","logics":["htl","freeze-ltl","fo"],"semantics":["finite"],"models":["word"]},
      ],
    },
  },
  {
    name: '@tensekit/procedure-ic3',
    load: async () => (await import('@tensekit/procedure-ic3')).ic3(),
    outline: {
      procedures: [
        {"id":"ic3","title":"Invariants and LTL with past, by IC3","task":"check","logics":["ltl","ctl","ctl-star"],"semantics":["infinite","finite","reachable"],"models":["kripke"],"joinsLater":true,"needs":"symbolic"},
        {"id":"ic3","title":"Satisfiability of LTL with past, by IC3","task":"sat","logics":["ltl"],"semantics":["infinite","finite"],"models":[],"joinsLater":true},
      ],
    },
  },
  {
    name: '@tensekit/procedure-invariant',
    load: async () => (await import('@tensekit/procedure-invariant')).invariantSearch(),
    outline: {
      procedures: [
        {"id":"invariant-search","title":"Invariants by breadth-first search, with a shortest way to the bad state","task":"check","logics":["ltl","ctl","ctl-star"],"semantics":["infinite","finite","reachable"],"models":["kripke"]},
      ],
    },
  },
  {
    name: '@tensekit/procedure-k-induction',
    load: async () => (await import('@tensekit/procedure-k-induction')).kInduction(),
    outline: {
      procedures: [
        {"id":"k-induction","title":"Invariants and LTL with past, by k-induction","task":"check","logics":["ltl","ctl","ctl-star"],"semantics":["infinite","finite","reachable"],"models":["kripke"],"joinsLater":true,"needs":"symbolic"},
        {"id":"k-induction","title":"Satisfiability of LTL with past, by k-induction","task":"sat","logics":["ltl"],"semantics":["infinite","finite"],"models":[],"joinsLater":true},
      ],
      flags: [
        {"id":"bound","title":"the most steps that bmc and k-induction take (1000)","value":"N","commands":["check"]},
      ],
    },
  },
  {
    name: '@tensekit/procedure-ltl',
    load: async () => (await import('@tensekit/procedure-ltl')).ltlAutomata(),
    outline: {
      procedures: [
        {"id":"ltl-automata","title":"LTL with past, by searching the product with an automaton on the fly","task":"check","logics":["ltl"],"semantics":["infinite","finite"],"models":["kripke"]},
      ],
    },
  },
  {
    name: '@tensekit/procedure-ltl-sat',
    load: async () => (await import('@tensekit/procedure-ltl-sat')).ltlSat(),
    outline: {
      procedures: [
        {"id":"ltl-sat","title":"Satisfiability of LTL with past, by a SAT-guided search","task":"sat","logics":["ltl"],"semantics":["infinite","finite"],"models":[]},
      ],
    },
  },
  {
    name: '@tensekit/procedure-marked-automata',
    load: async () => (await import('@tensekit/procedure-marked-automata')).markedAutomata(),
    outline: {
      procedures: [
        {"id":"marked-automata","title":"First-order logic and well-formed hybrid CTL*, by automata with marks for the bound positions","task":"check","logics":["fo","hybrid-ctl-star"],"semantics":["infinite","finite"],"models":["kripke"]},
        {"id":"fo-sat","title":"Satisfiability of first-order logic without data, by the same automata on the model of all valuations","task":"sat","logics":["fo"],"semantics":["infinite","finite"],"models":[]},
      ],
      flags: [
        {"id":"maxAutomaton","title":"give up if the automaton of an HS, FO or hybrid subformula needs more states (default 200000)","value":"N","commands":["check","sat","equiv"]},
      ],
    },
  },
  {
    name: '@tensekit/procedure-marked-symbolic',
    load: async () => (await import('@tensekit/procedure-marked-symbolic')).markedSymbolic(),
    outline: {
      procedures: [
        {"id":"marked-symbolic","title":"First-order logic and well-formed hybrid CTL* by the automata of marked-automata on BDDs","task":"check","logics":["fo","hybrid-ctl-star"],"semantics":["infinite","finite"],"models":["kripke"],"joinsLater":true,"needs":"symbolic"},
      ],
      flags: [
        {"id":"maxAutomaton","title":"give up if the automaton of an HS, FO or hybrid subformula needs more states (default 200000)","value":"N","commands":["check","sat","equiv"]},
      ],
    },
  },
  {
    name: '@tensekit/procedure-monitor',
    load: async () => (await import('@tensekit/procedure-monitor')).monitors(),
    outline: {
      procedures: [
        {"id":"monitor-queue","title":"past-time properties and single responses on a stream, in constant time a row","task":"monitor","logics":["ltl","mtl","tptl","htl","freeze-ltl"],"semantics":["finite","pointwise"],"models":["word"]},
        {"id":"monitor-circuit","title":"any formula on a stream, with the open obligations indexed by deadline and by value","task":"monitor","logics":["ltl","mtl","tptl","htl","freeze-ltl"],"semantics":["finite","pointwise"],"models":["word"]},
        {"id":"monitor-keyed","title":"responses that repeat a value of their request on a stream, in constant time a row","task":"monitor","logics":["ltl","mtl","tptl","htl","freeze-ltl"],"semantics":["finite","pointwise"],"models":["word"]},
        {"id":"monitor-intervals","title":"MTL on a stream in dense time, as sets of intervals","task":"monitor","logics":["mtl"],"semantics":["continuous"],"models":["word"]},
      ],
      flags: [
        {"id":"clock","title":"what makes time pass: \"rows\" (the default), or also the \"wall\" clock, which notices silence","value":"CLOCK","commands":["monitor"]},
        {"id":"lateness","title":"wait so long for rows that come out of order, such as 2s","value":"TIME","commands":["monitor"]},
      ],
    },
  },
  {
    name: '@tensekit/procedure-mtl-intervals',
    load: async () => (await import('@tensekit/procedure-mtl-intervals')).mtlIntervals(),
    outline: {
      procedures: [
        {"id":"mtl-intervals","title":"MTL on a signal or a log in dense time, by sets of intervals, in linear time","task":"check","logics":["mtl"],"semantics":["continuous"],"models":["signal","word"]},
      ],
    },
  },
  {
    name: '@tensekit/procedure-span-sweep',
    load: async () => (await import('@tensekit/procedure-span-sweep')).spanSweep(),
    outline: {
      procedures: [
        {"id":"span-sweep","title":"Sorts each trace, and sweeps it once for each operator","task":"check","logics":["hs"],"semantics":["spans"],"models":["spans"]},
      ],
    },
  },
  {
    name: '@tensekit/procedure-tptl-regions',
    load: async () => (await import('@tensekit/procedure-tptl-regions')).tptlRegions(),
    outline: {
      procedures: [
        {"id":"tptl-regions","title":"TPTL on a signal or a log in dense time, by one instant from each region","task":"check","logics":["tptl"],"semantics":["continuous"],"models":["signal","word"]},
      ],
    },
  },
  {
    name: '@tensekit/procedure-tptl-windows',
    load: async () => (await import('@tensekit/procedure-tptl-windows')).tptlWindows(),
    outline: {
      procedures: [
        {"id":"tptl-windows","title":"TPTL on a word or a log: deadlines in one sweep, other clocks inside their windows","task":"check","logics":["tptl"],"semantics":["pointwise"],"models":["word"]},
      ],
    },
  },
  {
    name: '@tensekit/procedure-word-sweep',
    load: async () => (await import('@tensekit/procedure-word-sweep')).wordSweep(),
    outline: {
      procedures: [
        {"id":"word-sweep","title":"LTL and MTL on a word or a log, in one linear sweep for each subformula","task":"check","logics":["ltl","mtl"],"semantics":["finite","infinite","pointwise"],"models":["word"]},
      ],
      analyses: [
        {"id":"openEnd","title":"refuses --open-end where the input was judged as complete"},
        {"id":"robustness","title":"warns where --robustness gives no figure"},
      ],
      flags: [
        {"id":"openEnd","title":"the log is only the start of a run: an obligation that is still open at its end is no violation","commands":["check","monitor"]},
        {"id":"robustness","title":"add by how much a property of LTL, MTL or TPTL holds or fails","commands":["check","monitor"]},
      ],
    },
  },
  {
    name: '@tensekit/report-html',
    load: async () => (await import('@tensekit/report-html')).htmlReport(),
    outline: {
      reporters: [
        {"id":"html","title":"One page that works offline, with graphs, timelines and explanations","extensions":[".html",".htm"]},
        {"id":"svg","title":"The counterexamples as a picture","extensions":[".svg"]},
        {"id":"dot","title":"The counterexamples as a graph for Graphviz","extensions":[".dot",".gv"]},
      ],
    },
  },
  {
    name: '@tensekit/report-junit',
    load: async () => (await import('@tensekit/report-junit')).junit(),
    outline: {
      reporters: [
        {"id":"junit","title":"JUnit XML: a test case for each property","extensions":[".xml"]},
      ],
    },
  },
  {
    name: '@tensekit/report-notations',
    load: async () => (await import('@tensekit/report-notations')).notations(),
    outline: {
      notations: [
        {"id":"smv","title":"The body of an LTLSPEC or a CTLSPEC, for NuSMV and nuXmv"},
        {"id":"spin","title":"Future LTL for an ltl block of SPIN, or for spin -f"},
        {"id":"spot","title":"Future LTL, infinite or finite, for Spot's tools"},
        {"id":"latex","title":"Any logic, for LaTeX's math mode"},
        {"id":"unicode","title":"Any logic, in the papers' symbols; it parses again"},
      ],
    },
  },
  {
    name: '@tensekit/report-sarif',
    load: async () => (await import('@tensekit/report-sarif')).sarif(),
    outline: {
      reporters: [
        {"id":"sarif","title":"SARIF 2.1.0: a result for each property that does not hold","extensions":[".sarif",".sarif.json"]},
      ],
    },
  },
  {
    name: '@tensekit/report-text',
    load: async () => (await import('@tensekit/report-text')).textReport(),
    outline: {
      reporters: [
        {"id":"text","title":"The results as the terminal shows them","extensions":[".txt"]},
        {"id":"json","title":"The results as --json prints them","extensions":[".json"]},
      ],
    },
  },
  {
    name: '@tensekit/report-vacuity',
    load: async () => (await import('@tensekit/report-vacuity')).vacuity(),
    outline: {
      analyses: [
        {"id":"vacuity","title":"Finds the atoms that a property holds without"},
      ],
      flags: [
        {"id":"vacuity","title":"warn when a property holds whatever one of its atoms is","commands":["check"]},
      ],
    },
  },
  {
    name: '@tensekit/report-vcd',
    load: async () => (await import('@tensekit/report-vcd')).vcd(),
    outline: {
      reporters: [
        {"id":"vcd","title":"Counterexamples as waveforms, in VCD","extensions":[".vcd"]},
      ],
    },
  },
  {
    name: '@tensekit/semantics-computation-tree',
    load: async () => (await import('@tensekit/semantics-computation-tree')).computationTree(),
    outline: {
      semantics: [
        {"id":"computation-tree","title":"Intervals are tracks of the unwinding: one past, and any future","logics":["hs"]},
      ],
    },
  },
  {
    name: '@tensekit/semantics-continuous',
    load: async () => (await import('@tensekit/semantics-continuous')).continuous(),
    outline: {
      semantics: [
        {"id":"continuous","title":"At every instant of a signal, or of a timed word","logics":["mtl","tptl"]},
      ],
      flags: [
        {"id":"hold","title":"Let each row last until the next, as for a sampled sensor; implies the continuous semantics","commands":["check","monitor"],"implies":{"semantics":"continuous"}},
      ],
    },
  },
  {
    name: '@tensekit/semantics-data-words',
    load: async () => (await import('@tensekit/semantics-data-words')).dataWords(),
    outline: {
      semantics: [
        {"id":"finite","title":"Data words that end, and each case of a log","logics":["htl","freeze-ltl","fo"]},
        {"id":"infinite","title":"Data words that loop for ever","logics":["htl","freeze-ltl","fo"]},
      ],
    },
  },
  {
    name: '@tensekit/semantics-finite',
    load: async () => (await import('@tensekit/semantics-finite')).finite(),
    outline: {
      semantics: [
        {"id":"finite","title":"Finite tracks that extend to a fair path, and words that end","logics":["ltl","ctl","ctl-star"]},
      ],
    },
  },
  {
    name: '@tensekit/semantics-finite-intervals',
    load: async () => (await import('@tensekit/semantics-finite-intervals')).finiteIntervals(),
    outline: {
      semantics: [
        {"id":"finite","title":"A finite word or track is one whole interval, with nothing before or after it","logics":["hs"]},
      ],
    },
  },
  {
    name: '@tensekit/semantics-hybrid-paths',
    load: async () => (await import('@tensekit/semantics-hybrid-paths')).hybridPaths(),
    outline: {
      semantics: [
        {"id":"infinite","title":"Fair infinite paths from the root; a path quantifier keeps the history","logics":["hybrid-ctl-star"]},
        {"id":"finite","title":"Finite tracks from the root that extend to a fair path; a path quantifier keeps the history","logics":["hybrid-ctl-star"]},
      ],
    },
  },
  {
    name: '@tensekit/semantics-infinite',
    load: async () => (await import('@tensekit/semantics-infinite')).infinite(),
    outline: {
      semantics: [
        {"id":"infinite","title":"Infinite fair paths, and words that loop","logics":["ltl","ctl","ctl-star"]},
      ],
    },
  },
  {
    name: '@tensekit/semantics-pointwise',
    load: async () => (await import('@tensekit/semantics-pointwise')).pointwise(),
    outline: {
      semantics: [
        {"id":"pointwise","title":"At the events of a timed word","logics":["mtl","tptl"]},
      ],
    },
  },
  {
    name: '@tensekit/semantics-reachable',
    load: async () => (await import('@tensekit/semantics-reachable')).reachable(),
    outline: {
      semantics: [
        {"id":"reachable","title":"G φ at every reachable state, fairness and dead ends aside","logics":["ltl"]},
      ],
    },
  },
  {
    name: '@tensekit/semantics-spans',
    load: async () => (await import('@tensekit/semantics-spans')).spanSemantics(),
    outline: {
      semantics: [
        {"id":"spans","title":"The intervals are the spans of a trace, and every span must satisfy the formula","logics":["hs"]},
      ],
    },
  },
  {
    name: '@tensekit/semantics-state-based',
    load: async () => (await import('@tensekit/semantics-state-based')).stateBased(),
    outline: {
      semantics: [
        {"id":"state-based","title":"Intervals are tracks: any past and any future that the structure allows","logics":["hs"]},
      ],
    },
  },
  {
    name: '@tensekit/semantics-trace-based',
    load: async () => (await import('@tensekit/semantics-trace-based')).traceBased(),
    outline: {
      semantics: [
        {"id":"trace-based","title":"Intervals are stretches of one infinite path: one past and one future","logics":["hs"]},
      ],
    },
  },
  {
    name: '@tensekit/translate-data',
    load: async () => (await import('@tensekit/translate-data')).dataTranslations(),
    outline: {
      translations: [
        {"id":"fo-to-htl","title":"FO on data words to HTL with the same variables","hops":[{"from":{"logic":"fo","semantics":"finite"},"to":{"logic":"htl","semantics":"finite"}},{"from":{"logic":"fo","semantics":"infinite"},"to":{"logic":"htl","semantics":"infinite"}}]},
        {"id":"htl-to-fo","title":"HTL to FO with three more variables","hops":[{"from":{"logic":"htl","semantics":"finite"},"to":{"logic":"fo","semantics":"finite"}},{"from":{"logic":"htl","semantics":"infinite"},"to":{"logic":"fo","semantics":"infinite"}}]},
        {"id":"htl-without-at","title":"HTL to HTL without @, with the same variables","hops":[{"from":{"logic":"htl","semantics":"finite"},"to":{"logic":"htl","semantics":"finite"}},{"from":{"logic":"htl","semantics":"infinite"},"to":{"logic":"htl","semantics":"infinite"}}]},
        {"id":"htl-without-past","title":"HTL to HTL without past, with two more variables","hops":[{"from":{"logic":"htl","semantics":"finite"},"to":{"logic":"htl","semantics":"finite"}},{"from":{"logic":"htl","semantics":"infinite"},"to":{"logic":"htl","semantics":"infinite"}}],"cost":2},
        {"id":"htl-future-to-freeze","title":"HTL without past and @ to freeze LTL with as many variables","hops":[{"from":{"logic":"htl","semantics":"finite"},"to":{"logic":"freeze-ltl","semantics":"finite"}},{"from":{"logic":"htl","semantics":"infinite"},"to":{"logic":"freeze-ltl","semantics":"infinite"}}],"cost":2},
        {"id":"htl-one-variable-to-freeze","title":"HTL with one variable to freeze LTL with one variable","hops":[{"from":{"logic":"htl","semantics":"finite"},"to":{"logic":"freeze-ltl","semantics":"finite"}},{"from":{"logic":"htl","semantics":"infinite"},"to":{"logic":"freeze-ltl","semantics":"infinite"}}],"cost":15},
        {"id":"freeze-to-htl","title":"freeze LTL as the fragment of HTL that it is","hops":[{"from":{"logic":"freeze-ltl","semantics":"finite"},"to":{"logic":"htl","semantics":"finite"}},{"from":{"logic":"freeze-ltl","semantics":"infinite"},"to":{"logic":"htl","semantics":"infinite"}}]},
        {"id":"ltl-to-freeze","title":"LTL as freeze LTL without variables","hops":[{"from":{"logic":"ltl","semantics":"finite"},"to":{"logic":"freeze-ltl","semantics":"finite"}},{"from":{"logic":"ltl","semantics":"infinite"},"to":{"logic":"freeze-ltl","semantics":"infinite"}}],"cost":0.5},
      ],
    },
  },
  {
    name: '@tensekit/translate-fo',
    load: async () => (await import('@tensekit/translate-fo')).foLtl(),
    outline: {
      translations: [
        {"id":"fo-to-ltl","title":"FO without ~ to future LTL (Kamp's theorem)","hops":[{"from":{"logic":"fo","semantics":"infinite"},"to":{"logic":"ltl","semantics":"infinite"}},{"from":{"logic":"fo","semantics":"finite"},"to":{"logic":"ltl","semantics":"finite"}}],"cost":20},
        {"id":"ltl-to-fo","title":"LTL with past to FO with three variables","hops":[{"from":{"logic":"ltl","semantics":"infinite"},"to":{"logic":"fo","semantics":"infinite"}},{"from":{"logic":"ltl","semantics":"finite"},"to":{"logic":"fo","semantics":"finite"}}]},
      ],
    },
  },
  {
    name: '@tensekit/translate-from-hs',
    load: async () => (await import('@tensekit/translate-from-hs')).fromHs(),
    outline: {
      translations: [
        {"id":"hs-to-fo","title":"Trace-based HS, and HS on a finite word, to FO with three variables","hops":[{"from":{"logic":"hs","semantics":"trace-based"},"to":{"logic":"fo","semantics":"infinite"}},{"from":{"logic":"hs","semantics":"finite"},"to":{"logic":"fo","semantics":"finite"}}]},
        {"id":"hs-to-ltl","title":"Trace-based HS, and HS on a finite word, to future LTL","hops":[{"from":{"logic":"hs","semantics":"trace-based"},"to":{"logic":"ltl","semantics":"infinite"}},{"from":{"logic":"hs","semantics":"finite"},"to":{"logic":"ltl","semantics":"finite"}}],"cost":15},
        {"id":"hs-to-hybrid","title":"Computation-tree HS to well-formed hybrid CTL*, infinite or finitary","hops":[{"from":{"logic":"hs","semantics":"computation-tree"},"to":{"logic":"hybrid-ctl-star","semantics":"infinite"}},{"from":{"logic":"hs","semantics":"computation-tree"},"to":{"logic":"hybrid-ctl-star","semantics":"finite"}}]},
      ],
    },
  },
  {
    name: '@tensekit/translate-separation',
    load: async () => (await import('@tensekit/translate-separation')).separation(),
    outline: {
      translations: [
        {"id":"ltl-to-future","title":"LTL with past to future LTL that is equal at the start","hops":[{"from":{"logic":"ltl","semantics":"infinite"},"to":{"logic":"ltl","semantics":"infinite"}},{"from":{"logic":"ltl","semantics":"finite"},"to":{"logic":"ltl","semantics":"finite"}}],"cost":10},
        {"id":"ltl-to-separated","title":"LTL with past to Gabbay's separated form, equal at every position","hops":[{"from":{"logic":"ltl","semantics":"infinite"},"to":{"logic":"ltl","semantics":"infinite"}},{"from":{"logic":"ltl","semantics":"finite"},"to":{"logic":"ltl","semantics":"finite"}}],"cost":11},
        {"id":"hybrid-to-ctl-star","title":"Well-formed hybrid CTL* to CTL*, infinite or finitary","hops":[{"from":{"logic":"hybrid-ctl-star","semantics":"infinite"},"to":{"logic":"ctl-star","semantics":"infinite"}},{"from":{"logic":"hybrid-ctl-star","semantics":"finite"},"to":{"logic":"ctl-star","semantics":"finite"}}],"cost":15},
        {"id":"ltl-to-ctl-star","title":"LTL to CTL*, of which its future part is a fragment","hops":[{"from":{"logic":"ltl","semantics":"infinite"},"to":{"logic":"ctl-star","semantics":"infinite"}},{"from":{"logic":"ltl","semantics":"finite"},"to":{"logic":"ctl-star","semantics":"finite"}}],"cost":10},
        {"id":"ctl-to-ctl-star","title":"CTL to CTL*, of which it is a fragment","hops":[{"from":{"logic":"ctl","semantics":"infinite"},"to":{"logic":"ctl-star","semantics":"infinite"}},{"from":{"logic":"ctl","semantics":"finite"},"to":{"logic":"ctl-star","semantics":"finite"}}]},
      ],
    },
  },
  {
    name: '@tensekit/translate-timed',
    load: async () => (await import('@tensekit/translate-timed')).timedTranslations(),
    outline: {
      translations: [
        {"id":"ltl-to-mtl","title":"LTL as MTL without time bounds","hops":[{"from":{"logic":"ltl","semantics":"finite"},"to":{"logic":"mtl","semantics":"pointwise"}},{"from":{"logic":"ltl","semantics":"infinite"},"to":{"logic":"mtl","semantics":"pointwise"}}]},
        {"id":"mtl-to-tptl","title":"MTL to TPTL: a clock for each time bound","hops":[{"from":{"logic":"mtl","semantics":"pointwise"},"to":{"logic":"tptl","semantics":"pointwise"}},{"from":{"logic":"mtl","semantics":"continuous"},"to":{"logic":"tptl","semantics":"continuous"}},{"from":{"logic":"tptl","semantics":"pointwise"},"to":{"logic":"tptl","semantics":"pointwise"}},{"from":{"logic":"tptl","semantics":"continuous"},"to":{"logic":"tptl","semantics":"continuous"}}]},
        {"id":"tptl-to-mtl","title":"TPTL_F to MTL_F, in dense time","hops":[{"from":{"logic":"tptl","semantics":"continuous"},"to":{"logic":"mtl","semantics":"continuous"}}],"cost":20},
      ],
    },
  },
  {
    name: '@tensekit/translate-to-hs',
    load: async () => (await import('@tensekit/translate-to-hs')).toHs(),
    outline: {
      translations: [
        {"id":"ltl-to-hs","title":"LTL to trace-based HS with A and B","hops":[{"from":{"logic":"ltl","semantics":"infinite"},"to":{"logic":"hs","semantics":"trace-based"}}],"cost":2},
        {"id":"finite-ltl-to-hs","title":"Finite LTL to HS with B and E","hops":[{"from":{"logic":"ltl","semantics":"finite"},"to":{"logic":"hs","semantics":"state-based"}},{"from":{"logic":"ltl","semantics":"finite"},"to":{"logic":"hs","semantics":"computation-tree"}},{"from":{"logic":"ltl","semantics":"finite"},"to":{"logic":"hs","semantics":"finite"}}],"cost":20},
        {"id":"finite-ctl-star-to-hs","title":"Finitary CTL* and CTL to HS with A, B and E","hops":[{"from":{"logic":"ctl-star","semantics":"finite"},"to":{"logic":"hs","semantics":"state-based"}},{"from":{"logic":"ctl-star","semantics":"finite"},"to":{"logic":"hs","semantics":"computation-tree"}},{"from":{"logic":"ctl","semantics":"finite"},"to":{"logic":"hs","semantics":"state-based"}},{"from":{"logic":"ctl","semantics":"finite"},"to":{"logic":"hs","semantics":"computation-tree"}}],"cost":20},
      ],
    },
  },
];
