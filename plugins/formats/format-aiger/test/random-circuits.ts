import fc from 'fast-check';

export interface RandomCircuit {
  readonly ascii: string;
  readonly binary: Uint8Array;
}

function sevenBits(number: number): number[] {
  return number < 128 ? [number] : [128 + (number % 128), ...sevenBits(number >> 7)];
}

/** Its outputs are called p and q. The ASCII form has other numbers, and its gates in reverse. */
function build(dice: readonly number[]): RandomCircuit {
  let thrown = 0;
  const roll = (sides: number) => dice[thrown++ % dice.length] % sides;
  const some = <T>(count: number, make: (index: number) => T) => Array.from({ length: count }, (_, i) => make(i));
  const [inputs, latches, gates] = [roll(3), 1 + roll(5), 2 + roll(12)];
  const variables = inputs + latches + gates;
  const below = (variable: number) => (roll(20) ? 2 + roll(2 * variable - 2) : roll(2));
  const any = () => below(variables + 1);
  const registers = some(latches, (i) => [2 * (1 + inputs + i), any(), [0, 0, 1, 2 * (1 + inputs + i)][roll(4)]]);
  const ands = some(gates, (i) => 1 + inputs + latches + i).map((own) => [
    2 * own,
    ...[below(own), below(own)].sort((a, b) => b - a),
  ]);
  const [outputs, bad] = [some(2, any), some(1 + roll(2), () => 2 * (variables - roll(2)))];
  const [constraints, fairness] = [some(Math.max(0, roll(4) - 1), () => any() | 1), some(roll(3) >> 1, any)];
  const justice = some(roll(2), () => some(roll(3), any));
  const counts = [inputs, latches, 2, gates, bad.length, constraints.length, justice.length, fairness.length].join(' ');
  const middle = (rename: (literal: number) => number) => [
    ...[...outputs, ...bad, ...constraints].map(rename),
    ...justice.map(({ length }) => length),
    ...[...justice.flat(), ...fairness].map(rename),
  ];
  const text = (lines: unknown[]) => lines.map((line) => `${line}\n`).join('');
  const symbols = text(['o0 p', 'o1 q']);
  const mirrored = (literal: number) => (literal < 2 ? literal : 2 * (variables + 3 - (literal >> 1)) + (literal & 1));
  const start = text([
    `aig ${variables} ${counts}`,
    ...registers.map((row) => row.slice(1).join(' ')),
    ...middle(Number),
  ]);
  const encoder = new TextEncoder();
  return {
    ascii:
      text([
        `aag ${variables + 2} ${counts}`,
        ...some(inputs, (i) => mirrored(2 + 2 * i)),
        ...registers.map((row) => row.map(mirrored).join(' ')),
        ...middle(mirrored),
        ...ands.map((row) => row.map(mirrored).join(' ')).reverse(),
      ]) + symbols,
    binary: Uint8Array.from([
      ...encoder.encode(start),
      ...ands.flatMap(([own, a, b]) => [...sevenBits(own - a), ...sevenBits(a - b)]),
      ...encoder.encode(symbols),
    ]),
  };
}

export const randomCircuits = fc.array(fc.noBias(fc.nat(55439)), { minLength: 150, maxLength: 150 }).map(build);
