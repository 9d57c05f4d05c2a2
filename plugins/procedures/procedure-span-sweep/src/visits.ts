// Goes through the related spans one by one: for small traces, for the tree's short steps, and where no sweep applies.
import type { SpanRelation } from '@tensekit/spans';
import { firstAtLeast, type Layout } from './layout';
import { otherThan, type Region } from './regions';

/** Stops at the first span for which `visit` gives true, and tells whether there was one. */
export type Visitor = (span: number, visit: (related: number) => boolean) => boolean;

function visitorInTime(region: Region, layout: Layout): Visitor {
  const { axis, cross, includesSelf = false } = region;
  const { start, end, run } = layout;
  const { of, offsets, members } = layout.model.traces;
  const [along, across] = [layout[axis], layout[otherThan(axis)]];
  const [minOf, maxOf] = [layout.limitOf(region, 'min', region.min), layout.limitOf(region, 'max', region.max)];
  const crossOf = layout.limitOf(region, cross?.[0] ?? 'min', cross?.[1]);
  const sign = cross?.[0] === 'max' ? -1 : 1;
  return (span, visit) => {
    const min = minOf(start[span], end[span]);
    const max = maxOf(start[span], end[span]);
    const least = sign * crossOf(start[span], end[span]);
    const self = includesSelf ? -1 : span;
    if (layout.isInSmallTrace(span)) {
      const last = offsets[of[span] + 1];
      run.tick(last - offsets[of[span]]);
      for (let at = offsets[of[span]]; at < last; at++) {
        const other = members[at];
        if (
          along[other] >= min &&
          along[other] <= max &&
          sign * across[other] >= least &&
          other !== self &&
          visit(other)
        )
          return true;
      }
      return false;
    }
    const trace = layout.traceOf(span);
    const [order, sorted] = [trace.plane('time').orderBy(axis), trace.plane('time').sorted(axis)];
    for (let at = firstAtLeast(sorted, min, 0, sorted.length); at < sorted.length && sorted[at] <= max; at++) {
      const other = trace.spans[order[at]];
      run.tick();
      if (sign * across[other] >= least && other !== self && visit(other)) return true;
    }
    return false;
  };
}

export function visitorOf(relation: SpanRelation, region: Region, layout: Layout): Visitor {
  const { parents } = layout.model;
  if (region.plane === 'time') return visitorInTime(region, layout);
  if (relation === 'parent') return (span, visit) => parents[span] >= 0 && visit(parents[span]);
  const { firstChild, nextSibling } = layout.children;
  const first = relation === 'ancestor' ? parents : firstChild;
  const links = relation === 'ancestor' ? parents : relation === 'child' ? nextSibling : undefined;
  return (span, visit) => {
    for (let other = first[span]; other >= 0; other = links ? links[other] : layout.nextInPreorder(other, span)) {
      layout.run.tick();
      if (visit(other)) return true;
    }
    return false;
  };
}
