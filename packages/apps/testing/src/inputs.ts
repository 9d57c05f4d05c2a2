import fc from 'fast-check';

export interface KripkeJson {
  kind: 'kripke';
  initial: string[];
  atoms: string[];
  states: Record<string, { labels: string[]; next: string[] }>;
  fairness?: string[][];
}

export interface WordJson {
  kind: 'word';
  events: { labels: string[]; time?: string; data?: string }[];
  loop?: { start: number; period?: string };
}

export interface SignalJson {
  kind: 'signal';
  segments: { interval: string; labels: string[] }[];
  loop?: { start: number; period: string };
}

export const DEFAULT_ATOMS: readonly string[] = ['p', 'q'];

/** Times are halves, so that they meet whole bounds often, and fall between them too. */
const halves = (count: number): string => String(count / 2);

const labelsFrom = (atoms: readonly string[]): fc.Arbitrary<string[]> =>
  fc.tuple(...atoms.map(() => fc.boolean())).map((chosen) => atoms.filter((_, index) => chosen[index]));

/** Kripke structures without dead ends. With `fair`, they have one or two fairness sets. */
export function kripkes(
  shape: { maxStates?: number; atoms?: readonly string[]; fair?: boolean } = {},
): fc.Arbitrary<KripkeJson> {
  const { maxStates = 4, atoms = DEFAULT_ATOMS, fair = false } = shape;
  return fc.integer({ min: 1, max: maxStates }).chain((size) => {
    const names = Array.from({ length: size }, (_, index) => `s${index}`);
    const some = fc.subarray(names, { minLength: 1, maxLength: Math.min(2, size) });
    const state = fc.record({ labels: labelsFrom(atoms), next: some }, { noNullPrototype: true });
    return fc
      .tuple(
        some,
        fc.array(state, { minLength: size, maxLength: size }),
        fc.array(some, { minLength: 1, maxLength: 2 }),
      )
      .map(([initial, states, fairness]): KripkeJson => ({
        kind: 'kripke',
        initial,
        atoms: [...atoms],
        states: Object.fromEntries(names.map((name, index) => [name, states[index]])),
        ...(fair && { fairness }),
      }));
  });
}

/** Words: finite unless `looping`. With `timed`, some events share a time; with `data`, values often repeat. */
export function words(
  shape: { maxLength?: number; atoms?: readonly string[]; looping?: boolean; timed?: boolean; data?: boolean } = {},
): fc.Arbitrary<WordJson> {
  const { maxLength = 6, atoms = DEFAULT_ATOMS, looping = false, timed = false, data = false } = shape;
  const event = fc.tuple(labelsFrom(atoms), fc.nat(4), fc.constantFrom('u', 'v', 'w'));
  return fc
    .tuple(fc.array(event, { minLength: 1, maxLength, size: 'max' }), fc.nat(), fc.nat(3))
    .map(([drawn, loopAt, rest]) => {
      let now = 0;
      const times = drawn.map(([, delay], index) => (now += index === 0 ? 0 : delay));
      const events = drawn.map(([labels, , value], index) => ({
        labels,
        ...(timed && { time: halves(times[index]) }),
        ...(data && { data: value }),
      }));
      const start = loopAt % events.length;
      const loop = { start, ...(timed && { period: halves(Math.max(1, now - times[start] + rest)) }) };
      return { kind: 'word', events, ...(looping && { loop }) };
    });
}

/** Signals with points, and with stretches that are open or closed at either end. */
export function signals(
  shape: { maxSegments?: number; atoms?: readonly string[]; looping?: boolean } = {},
): fc.Arbitrary<SignalJson> {
  const { maxSegments = 5, atoms = DEFAULT_ATOMS, looping = false } = shape;
  const piece = fc.tuple(labelsFrom(atoms), fc.nat(4), fc.boolean());
  return fc
    .tuple(fc.array(piece, { minLength: 1, maxLength: maxSegments, size: 'max' }), fc.nat())
    .map(([drawn, loopAt]) => {
      const start = loopAt % drawn.length;
      let [from, fromOpen, loopFrom, loopOpen] = [0, false, 0, false];
      const segments = drawn.map(([labels, drawnLength, drawnOpen], index) => {
        if (index === start) [loopFrom, loopOpen] = [from, fromOpen];
        const closesLoop = looping && index === drawn.length - 1;
        const length = fromOpen || closesLoop ? Math.max(1, drawnLength) : drawnLength;
        const toOpen = closesLoop ? !loopOpen : length > 0 && drawnOpen;
        const interval = `${fromOpen ? '(' : '['}${halves(from)},${halves(from + length)}${toOpen ? ')' : ']'}`;
        [from, fromOpen] = [from + length, !toOpen];
        return { interval, labels };
      });
      return { kind: 'signal', segments, ...(looping && { loop: { start, period: halves(from - loopFrom) } }) };
    });
}
