// Groups the spans into traces, and finds each one's parent.
import type { SpanTimes, Traces } from '@tensekit/spans';
import { SPAN_FLAG, type SpanCollector } from './collector';
import { ID_FORM, type IdColumn } from './columns';
import type { Flaws } from './flaws';

export function tracesOf({ traces: keys, traceIds, length }: SpanCollector): Traces {
  const numbers = new Int32Array(traceIds.size).fill(-1);
  const keyOfTrace = new Int32Array(traceIds.size);
  const offsets = new Int32Array(traceIds.size + 1);
  const of = new Int32Array(length);
  let count = 0;
  for (let span = 0; span < length; span++) {
    const key = keys[span];
    if (numbers[key] < 0) keyOfTrace[(numbers[key] = count++)] = key;
    offsets[(of[span] = numbers[key]) + 1]++;
  }
  for (let trace = 0; trace < count; trace++) offsets[trace + 1] += offsets[trace];
  const next = offsets.slice();
  const members = new Int32Array(length);
  for (let span = 0; span < length; span++) members[next[of[span]]++] = span;
  return { count, of, members, offsets, id: (trace) => (keyOfTrace[trace] ? traceIds.text(keyOfTrace[trace]) : '') };
}

/** The spans of one trace by their ids, with open addressing. It is as small as the trace, so it stays in the cache. */
class IdIndex {
  /** A span's number plus one. */
  slots = new Int32Array(64);
  private mask = 0;

  constructor(private readonly ids: IdColumn) {}

  clear(spans: number): void {
    const size = 1 << (33 - Math.clz32(spans));
    if (size > this.slots.length) this.slots = new Int32Array(size);
    else this.slots.fill(0, 0, size);
    this.mask = size - 1;
  }

  /** The slot that has the id which `column` gives for a span, or the free one where it belongs. */
  slotOf(column: IdColumn, span: number): number {
    const { slots, ids, mask } = this;
    const high = column.high[span];
    const low = column.low[span];
    let hash = Math.imul(low ^ Math.imul(high, 0x85ebca6b), 0x9e3779b1);
    for (hash ^= hash >>> 15; ; hash++) {
      const other = slots[hash & mask] - 1;
      if (other < 0 || (ids.low[other] === low && ids.high[other] === high && ids.form[other] === column.form[span]))
        return hash & mask;
    }
  }
}

function linkByIds(spans: SpanCollector, { count, members, offsets }: Traces, parents: Int32Array, flaws: Flaws): void {
  const { ids, flags } = spans;
  const index = new IdIndex(ids);
  for (let trace = 0; trace < count; trace++) {
    const from = offsets[trace];
    const to = offsets[trace + 1];
    spans.run.tick(to - from);
    index.clear(to - from);
    for (let at = from; at < to; at++) {
      const span = members[at];
      if (!ids.form[span]) continue;
      const slot = index.slotOf(ids, span);
      const other = index.slots[slot] - 1;
      if (other < 0) index.slots[slot] = span + 1;
      else if ((flags[span] ^ flags[other]) & SPAN_FLAG.shared) {
        const [client, server] = flags[span] & SPAN_FLAG.shared ? [other, span] : [span, other];
        parents[server] = client;
        spans.parents.put(server, ids.form[client], ids.high[client], ids.low[client]);
        index.slots[slot] = server + 1;
      } else flaws.note('repeated-id', span);
    }
    for (let at = from; at < to; at++) {
      const span = members[at];
      const form = spans.parents.form[span];
      if (parents[span] < 0 && form !== ID_FORM.none && form !== ID_FORM.lane)
        parents[span] = index.slots[index.slotOf(spans.parents, span)] - 1;
    }
  }
}

/** Of two spans with the same times, the earlier in the file is around the later. */
function nestInLanes(spans: SpanCollector, { of }: Traces, { start, end }: SpanTimes, parents: Int32Array): void {
  const { form, low: lane } = spans.parents;
  const order: number[] = [];
  for (let span = 0; span < spans.length; span++) if (form[span] === ID_FORM.lane) order.push(span);
  const sign = (a: number | bigint, b: number | bigint): number => (a < b ? -1 : a > b ? 1 : 0);
  order.sort((a, b) => of[a] - of[b] || lane[a] - lane[b] || sign(start[a], start[b]) || sign(end[b], end[a]));
  order.forEach((span, at) => {
    let around = at && of[order[at - 1]] === of[span] && lane[order[at - 1]] === lane[span] ? order[at - 1] : -1;
    while (around >= 0 && end[around] < end[span]) around = parents[around];
    parents[span] = around;
  });
}

/** Each cycle loses the link from its first span in the file. */
function cutCycles(parents: Int32Array, flaws: Flaws): void {
  const walkOf = new Int32Array(parents.length);
  for (let first = 0; first < parents.length; first++) {
    let span = first;
    for (; span >= 0 && !walkOf[span]; span = parents[span]) walkOf[span] = first + 1;
    if (span < 0 || walkOf[span] !== first + 1) continue;
    let cut = span;
    for (let other = parents[span]; other !== span; other = parents[other]) cut = Math.min(cut, other);
    parents[cut] = -1;
    flaws.note('parent-cycle', cut);
  }
}

export function parentsOf(spans: SpanCollector, traces: Traces, times: SpanTimes, flaws: Flaws): Int32Array {
  const parents = new Int32Array(spans.length).fill(-1);
  linkByIds(spans, traces, parents, flaws);
  nestInLanes(spans, traces, times, parents);
  cutCycles(parents, flaws);
  return parents;
}
