/**
 * The least number from `low` up to `high` that passes a test which, once passed, stays passed; `high` if there is
 * none. The cost is logarithmic in the distance from `hint`, so a sweep that hints its last answer is linear.
 */
export function gallop(low: number, high: number, hint: number, passes: (index: number) => boolean): number {
  let probe = Math.max(low, Math.min(hint, high));
  let stride = 1;
  if (probe === high || passes(probe)) {
    for (high = probe; (probe = high - stride) >= low && passes(probe); stride *= 2) high = probe;
    low = Math.max(low, probe + 1);
  } else {
    for (low = probe + 1; (probe = low + stride - 1) < high && !passes(probe); stride *= 2) low = probe + 1;
    high = Math.min(high, probe);
  }
  while (low < high) {
    const middle = low + Math.floor((high - low) / 2);
    if (passes(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}
