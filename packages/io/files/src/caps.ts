// The caps of `ulimit -v` and `ulimit -d`, which neither V8 nor `process.constrainedMemory()` knows of.
import { readFileSync } from 'node:fs';

/** How Linux names each cap, in bytes, and what counts against it, in KiB: reserved memory too, not only resident. */
const KINDS = [
  { cap: /^Max address space +(\d+)/m, use: /^VmSize:\s+(\d+)/m },
  { cap: /^Max data size +(\d+)/m, use: /^VmData:\s+(\d+)/m },
];

let caps: { readonly bytes: number; readonly use: RegExp }[] | undefined;

function aboutProcess(topic: 'limits' | 'status'): string {
  try {
    return readFileSync(`/proc/self/${topic}`, 'latin1');
  } catch {
    return '';
  }
}

function readCaps(): NonNullable<typeof caps> {
  const limits = aboutProcess('limits');
  return KINDS.map(({ cap, use }) => ({ bytes: Number(cap.exec(limits)?.[1]), use })).filter(({ bytes }) => bytes > 0);
}

/** The bytes that the process may still take; `Infinity` without a cap, and on other systems than Linux. */
export function roomUnderCaps(): number {
  caps ??= readCaps();
  const status = caps.length ? aboutProcess('status') : '';
  return Math.min(...caps.map(({ bytes, use }) => bytes - 1024 * Number(use.exec(status)?.[1] ?? 0)));
}
