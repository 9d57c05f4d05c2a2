// A line of units in which ties are short: a minimum linear arrangement, by greedy growth and then by moving one unit
// at a time to its best place. Each takes time quadratic in the number of units.
import type { Ties } from './ties';

const MOST_UNITS = 2500;
const ROUNDS = 3;
/** Authors declare together what belongs together, so their order is kept unless another is this much shorter. */
const CLEAR_GAIN = 0.8;

function placesOf(line: readonly number[], ties: Ties): Int32Array {
  const places = new Int32Array(ties.length);
  line.forEach((unit, place) => (places[unit] = place));
  return places;
}

function lengthOf(line: readonly number[], ties: Ties): number {
  const places = placesOf(line, ties);
  let length = 0;
  for (const unit of line)
    ties[unit].forEach((weight, other) => (length += weight * Math.abs(places[unit] - places[other])));
  return length;
}

/** Goes on each time with the unit that is tied most closely to those before it. */
function grown(declared: readonly number[], ties: Ties): number[] {
  const total = Float64Array.from(ties, (tied) => [...tied.values()].reduce((sum, weight) => sum + weight, 1e-9));
  const attached = new Float64Array(ties.length);
  const rest = [...declared];
  const line: number[] = [];
  while (rest.length > 0) {
    let best = 0;
    for (let i = 1; i < rest.length; i++)
      if (attached[rest[i]] * total[rest[best]] > attached[rest[best]] * total[rest[i]]) best = i;
    const [unit] = rest.splice(best, 1);
    line.push(unit);
    ties[unit].forEach((weight, other) => (attached[other] += weight));
  }
  return line;
}

/** Moves each of the units to the place where the line is shortest. */
function improve(line: number[], units: readonly number[], ties: Ties): void {
  const places = placesOf(line, ties);
  // What a unit's ties gain in length if it goes one place on.
  const pull = new Float64Array(ties.length);
  for (const unit of line)
    ties[unit].forEach((weight, other) => (pull[unit] += weight * Math.sign(places[unit] - places[other])));
  const weights = new Float64Array(ties.length);
  for (const unit of units) {
    ties[unit].forEach((weight, other) => (weights[other] = weight));
    const from = line.indexOf(unit);
    let [to, bestChange] = [from, -1e-9];
    for (let direction = -1; direction <= 1; direction += 2) {
      let change = 0;
      let own = pull[unit] * direction;
      for (let place = from + direction; place >= 0 && place < line.length; place += direction) {
        const weight = weights[line[place]];
        change += own - pull[line[place]] * direction + 2 * weight;
        own += 2 * weight;
        if (change >= bestChange) continue;
        to = place;
        bestChange = change;
      }
    }
    for (let place = from, direction = Math.sign(to - from); place !== to; place += direction) {
      const other = (line[place] = line[place + direction]);
      pull[unit] += 2 * weights[other] * direction;
      pull[other] -= 2 * weights[other] * direction;
    }
    line[to] = unit;
    ties[unit].forEach((_, other) => (weights[other] = 0));
  }
}

/** `loose` are the units whose declared place says nothing, such as inputs. */
export function arranged(declared: readonly number[], loose: readonly number[], ties: Ties): number[] {
  const given = [...declared];
  if (given.length > MOST_UNITS) return given;
  improve(given, loose, ties);
  const candidates = [[...given], grown(given, ties)];
  for (const line of candidates) for (let round = 0; round < ROUNDS; round++) improve(line, declared, ties);
  const [first, second] = candidates.map((line) => lengthOf(line, ties));
  if (Math.min(first, second) >= CLEAR_GAIN * lengthOf(given, ties)) return given;
  return candidates[second < CLEAR_GAIN * first ? 1 : 0];
}
