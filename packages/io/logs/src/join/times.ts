import type { Times } from '@tensekit/models';
import { divide, floor, InputError, lcm, ONE, rational, type Rational } from '@tensekit/syntax';
import type { LogTable } from '../table';
import { moveBy, yearsToMove, type Period } from './years';

const EXACT_LIMIT = 2 ** 52;

export interface NamedTable {
  readonly name: string;
  readonly table: LogTable;
}

const approximately = ({ n, d }: Rational): number => Number(n) / Number(d);

/** Logs can be merged only if these are the same. */
function clockOf({ times, log }: LogTable): string {
  if (!times) return 'no times';
  if (log.times.kind === 'time of day') return 'times of day';
  return log.times.kind === 'date' || log.times.unit ? 'dates' : 'plain numbers for times';
}

function periodOf({ ticks, origin, ticksPerUnit, unitSeconds }: Times): Period {
  let [least, greatest] = [ticks[0], ticks[0]];
  for (let event = 1; event < ticks.length; event++) {
    if (ticks[event] < least) least = ticks[event];
    if (ticks[event] > greatest) greatest = ticks[event];
  }
  const seconds = (tick: number | bigint): number =>
    (approximately(origin) + Number(tick) / Number(ticksPerUnit)) * approximately(unitSeconds);
  return { start: seconds(least), end: seconds(greatest) };
}

/** For each log, the years by which it moves. */
function yearsOf(tables: readonly LogTable[], all: readonly Times[]): number[] {
  const undated = tables.filter(({ log }) => log.times.chronicle.yearless);
  if (!undated.length) return tables.map(() => 0);
  const periods = all.map(periodOf);
  const moves = yearsToMove(
    undated.map((table) => ({ ...periods[tables.indexOf(table)], leapYear: table.log.times.chronicle.leapYear })),
    periods.filter((_, index) => !undated.includes(tables[index])),
    tables[0].log.settings.year,
  );
  return tables.map((table) => moves[undated.indexOf(table)] ?? 0);
}

/** The times of the logs' events, one log after the other, on one axis. */
export function joinTimes(parts: readonly NamedTable[], length: number): Times | undefined {
  const [first] = parts;
  const odd = parts.find(({ table }) => clockOf(table) !== clockOf(first.table));
  if (odd) {
    throw new InputError({
      code: 'cannot-join',
      message: `this log has ${clockOf(odd.table)}, and ${first.name} has ${clockOf(first.table)}, so they cannot be merged by time`,
      hint: '--time none takes the logs one after the other',
      location: { file: odd.name },
    });
  }
  const tables = parts.map(({ table }) => table);
  const all = tables.flatMap(({ times }) => times ?? []);
  if (!all.length) return undefined;
  const sameUnit = all.every(({ unitSeconds: { n, d } }) => n === all[0].unitSeconds.n && d === all[0].unitSeconds.d);
  const unitSeconds = sameUnit ? all[0].unitSeconds : ONE;
  const factors = all.map((times) => divide(times.unitSeconds, unitSeconds));
  const ticksPerUnit = all.map((times, index) => times.ticksPerUnit * factors[index].d).reduce(lcm);
  const years = yearsOf(tables, all);
  // An origin is a whole number of its log's units.
  const origins = all.map(({ origin }, index) => (floor(origin) * factors[index].n * ticksPerUnit) / factors[index].d);
  const start = Number(floor(all[0].origin));
  const origin = origins[0] + (years[0] ? BigInt(moveBy(years[0])(start)) * ticksPerUnit : 0n);

  function eachTick(put: (index: number, tick: number | bigint, scale: bigint, lead: bigint) => boolean): boolean {
    let index = 0;
    return all.every((times, part) => {
      const scale = (ticksPerUnit * factors[part].n) / (times.ticksPerUnit * factors[part].d);
      const move = years[part] ? moveBy(years[part], tables[part].log.times.zone) : undefined;
      const [from, perUnit] = [approximately(times.origin), Number(times.ticksPerUnit)];
      let [moved, lead] = [0, origins[part] - origin];
      for (const tick of times.ticks) {
        const seconds = move?.(from + Number(tick) / perUnit) ?? 0;
        if (seconds !== moved) [moved, lead] = [seconds, origins[part] - origin + BigInt(seconds) * ticksPerUnit];
        if (!put(index++, tick, scale, lead)) return false;
      }
      return true;
    });
  }

  const small = new Float64Array(length);
  const big: bigint[] = [];
  const fits = eachTick((index, tick, scale, lead) => {
    const [scaled, ahead] = [Number(tick) * Number(scale), Number(lead)];
    small[index] = scaled + ahead;
    return Math.abs(scaled) + Math.abs(ahead) < EXACT_LIMIT;
  });
  if (!fits) eachTick((_, tick, scale, lead) => big.push(BigInt(tick) * scale + lead) > 0);
  const calendar = all.some((times) => times.calendar);
  return { unitSeconds, calendar, ticksPerUnit, origin: rational(origin, ticksPerUnit), ticks: fits ? small : big };
}
