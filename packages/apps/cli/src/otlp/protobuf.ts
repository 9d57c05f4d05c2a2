// OTLP's messages in protobuf. A request is decoded into the value that its JSON would be.
import { BinaryReader, BinaryWriter, WireType } from '@bufbuild/protobuf/wire';

type Message = Record<string, unknown>;
type Read = (reader: BinaryReader, depth: number) => unknown;
type Field = readonly [name: string, wireType: WireType, read: Read, repeats?: boolean];

const MAX_DEPTH = 100;

const delimited = (name: string, read: Read, repeats = false): Field => [name, WireType.LengthDelimited, read, repeats];
const bytesAs =
  (encoding: BufferEncoding): Read =>
  (reader) => {
    const { buffer, byteOffset, length } = reader.bytes();
    return Buffer.from(buffer, byteOffset, length).toString(encoding);
  };
const text = (name: string): Field => delimited(name, bytesAs('utf8'));
const id = (name: string): Field => delimited(name, bytesAs('hex'));
const enumerated = (name: string): Field => [name, WireType.Varint, (reader): number => reader.int32()];
const time = (name: string): Field => [name, WireType.Bit64, (reader): string => String(reader.fixed64())];

function decode(bytes: Uint8Array, fields: Readonly<Record<number, Field>>, depth: number): Message {
  if (depth > MAX_DEPTH) throw new Error(`it nests deeper than the limit of ${MAX_DEPTH}`);
  const [reader, message]: [BinaryReader, Message] = [new BinaryReader(bytes), {}];
  while (reader.pos < reader.len) {
    const [number, wireType] = reader.tag();
    const [name, expected, read, repeats] = fields[number] ?? [];
    if (name === undefined) reader.skip(wireType, number);
    else if (wireType !== expected) throw new Error(`the field ${name} has the wrong wire type`);
    else if (repeats) ((message[name] ??= []) as unknown[]).push(read(reader, depth));
    else message[name] = read(reader, depth);
  }
  return message;
}

const one = (name: string, fields: Record<number, Field>, repeats = false): Field =>
  delimited(name, (reader, depth) => decode(reader.bytes(), fields, depth + 1), repeats);
const many = (name: string, fields: Record<number, Field>): Field => one(name, fields, true);

const ANY_VALUE: Record<number, Field> = {
  1: text('stringValue'),
  2: ['boolValue', WireType.Varint, (reader): boolean => reader.bool()],
  3: ['intValue', WireType.Varint, (reader): string => String(reader.int64())],
  4: ['doubleValue', WireType.Bit64, (reader): number => reader.double()],
  7: delimited('bytesValue', bytesAs('base64')),
};
const KEY_VALUE = { 1: text('key'), 2: one('value', ANY_VALUE) };
ANY_VALUE[5] = one('arrayValue', { 1: many('values', ANY_VALUE) });
ANY_VALUE[6] = one('kvlistValue', { 1: many('values', KEY_VALUE) });

const SPAN = {
  1: id('traceId'),
  2: id('spanId'),
  4: id('parentSpanId'),
  5: text('name'),
  6: enumerated('kind'),
  7: time('startTimeUnixNano'),
  8: time('endTimeUnixNano'),
  9: many('attributes', KEY_VALUE),
  15: one('status', { 3: enumerated('code') }),
};
const RESOURCE_SPANS = {
  1: one('resource', { 1: many('attributes', KEY_VALUE) }),
  2: many('scopeSpans', { 2: many('spans', SPAN) }),
};

/** An `ExportTraceServiceRequest`. It throws if the bytes are none. */
export const decodeRequest = (bytes: Uint8Array): object =>
  decode(bytes, { 1: many('resourceSpans', RESOURCE_SPANS) }, 0);

/** A `Status`, which has the reason for a refusal. */
export const encodeStatus = (message: string): Uint8Array =>
  new BinaryWriter().tag(2, WireType.LengthDelimited).string(message).finish();

/** An `ExportTraceServiceResponse`. */
export function encodeResponse(partial?: {
  readonly rejectedSpans: number;
  readonly errorMessage: string;
}): Uint8Array {
  const writer = new BinaryWriter();
  if (!partial) return writer.finish();
  writer.tag(1, WireType.LengthDelimited).fork().tag(1, WireType.Varint).int64(partial.rejectedSpans);
  return writer.tag(2, WireType.LengthDelimited).string(partial.errorMessage).join().finish();
}
