import { decodeBytes, parseUnixTime, withoutCodes, type RowBlock, type ScanContext } from '@tensekit/logs';

/** The columns of a syslog, each with the fields of the journal that may give it. */
const SYSLOG_COLUMNS = {
  time: ['__REALTIME_TIMESTAMP'],
  message: ['MESSAGE'],
  host: ['_HOSTNAME'],
  program: ['SYSLOG_IDENTIFIER', '_COMM'],
  pid: ['_PID', 'SYSLOG_PID'],
  severity: ['PRIORITY'],
};
const SEVERITIES = ['emerg', 'alert', 'crit', 'err', 'warning', 'notice', 'info', 'debug'];
const LIST_OF_BYTES = /^\[ ?\d+(?:, ?\d+)* ?\]$/;

export const isJournalEntry = (line: string): boolean => /[{,] ?"__REALTIME_TIMESTAMP" ?:/.test(line);

/** Gives the output of `journalctl -o json` the columns that a syslog has, so that the same formulas serve. */
export class JournalColumns {
  constructor(private readonly context: ScanContext) {
    for (const name of Object.values(SYSLOG_COLUMNS).flat()) context.columns.demand(name);
    context.describeJournal({ roles: { time: 'time' }, parseTime: parseUnixTime });
    context.remarks.layout = 'journal';
  }

  derive(block: RowBlock): void {
    const { columns } = this.context;
    for (const [name, fields] of Object.entries(SYSLOG_COLUMNS)) {
      const sources = fields.flatMap((field) => columns.find(field)?.slot ?? []);
      const slot = sources.length ? columns.declare(name, block.lines[0]) : 0;
      block.provide(columns.slots);
      for (let row = 0; slot && row < block.count; row++) {
        const text = sources.map((source) => block.text(source, row)).find(Boolean);
        if (text) block.put(slot, row, valueOf(name, text));
      }
    }
  }
}

function valueOf(column: string, text: string): string {
  if (column === 'severity') return SEVERITIES[Number(text)] ?? text;
  // A message with control characters is written as its bytes.
  if (column !== 'message' || !LIST_OF_BYTES.test(text)) return text;
  const bytes = Uint8Array.from(text.match(/\d+/g) ?? [], Number);
  return withoutCodes(decodeBytes(bytes, 0, bytes.length)).trimEnd();
}
