// Parquet's typed values, as the text that a log holds. Nothing is rounded on the way.
import { decodeBytes, isUtf8 } from '@tensekit/logs';
import type { ParquetParsers, SchemaElement } from 'hyparquet';

function decimals(fraction: bigint, digits: number): string {
  const text = String(fraction).padStart(digits, '0').replace(/0+$/, '');
  return text && `.${text}`;
}

function dateTime(count: bigint, digits: number): string {
  const unit = 10n ** BigInt(digits);
  const fraction = ((count % unit) + unit) % unit;
  const date = new Date(Number((count - fraction) / unit) * 1000);
  return Number.isNaN(date.getTime())
    ? String(count)
    : `${date.toISOString().slice(0, -5)}${decimals(fraction, digits)}Z`;
}

export const PARSERS: Partial<ParquetParsers> = {
  timestampFromMilliseconds: (count) => dateTime(BigInt(count), 3),
  timestampFromMicroseconds: (count) => dateTime(BigInt(count), 6),
  timestampFromNanoseconds: (count) => dateTime(BigInt(count), 9),
  dateFromDays: (days) => dateTime(BigInt(days) * 86_400n, 0).replace(/T.*/, ''),
  stringFromBytes: (bytes) => bytes && decodeBytes(bytes, 0, bytes.length),
  jsonFromBytes: (bytes) => bytes && decodeBytes(bytes, 0, bytes.length),
};

const hexOf = (bytes: Uint8Array): string => Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');

function scaled(value: unknown, scale: number): string {
  const whole =
    value instanceof Uint8Array
      ? BigInt.asIntN(8 * value.length, BigInt(`0x0${hexOf(value)}`))
      : BigInt(value as number);
  const [size, unit] = [whole < 0n ? -whole : whole, 10n ** BigInt(scale)];
  return `${whole < 0n ? '-' : ''}${size / unit}${decimals(size % unit, scale)}`;
}

/** The fewest digits that give the same single-precision number, so that 0.1 stays 0.1. */
function shortest(value: number): string {
  for (let digits = 1; digits < 9; digits++) {
    const rounded = Number(value.toPrecision(digits));
    if (Math.fround(rounded) === value) return String(rounded);
  }
  return String(Number(value.toPrecision(9)));
}

function plain(value: unknown): string {
  if (value instanceof Uint8Array) {
    const isText = isUtf8(value, 0, value.length) && !value.includes(0);
    return isText ? decodeBytes(value, 0, value.length) : hexOf(value);
  }
  if (typeof value !== 'object') return String(value);
  const item = (_: string, part: unknown): unknown =>
    typeof part === 'bigint'
      ? Number.isSafeInteger(Number(part))
        ? Number(part)
        : String(part)
      : part instanceof Uint8Array
        ? plain(part)
        : part;
  return JSON.stringify(value, item);
}

const DIGITS = { MILLIS: 3, MICROS: 6, NANOS: 9, TIME_MILLIS: 3, TIME_MICROS: 6 };

/** How the values of a column are spelt. It takes from the element what would make the library round a decimal. */
export function spellingOf(element: SchemaElement): (value: unknown) => string {
  const { type, converted_type: converted, logical_type: logical } = element;
  if (converted === 'DECIMAL' || logical?.type === 'DECIMAL') {
    const scale = logical?.type === 'DECIMAL' ? logical.scale : (element.scale ?? 0);
    element.converted_type = element.logical_type = undefined;
    return (value) => scaled(value, scale);
  }
  const clock =
    logical?.type === 'TIME'
      ? logical.unit
      : converted === 'TIME_MILLIS' || converted === 'TIME_MICROS'
        ? converted
        : undefined;
  if (clock) return (value) => dateTime(BigInt(value as number), DIGITS[clock]).slice(11, -1);
  // Such a time is what some clock showed, so `--zone` applies to it.
  if (logical?.type === 'TIMESTAMP' && !logical.isAdjustedToUTC) return (value) => String(value).replace('Z', '');
  return type === 'FLOAT' ? (value) => shortest(value as number) : plain;
}
