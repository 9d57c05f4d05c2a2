import fc from 'fast-check';
import { randomModels } from '../../../formats/format-smv/test/random-models';

const dice = fc.array(fc.noBias(fc.nat(839)), { minLength: 200, maxLength: 200 });
const VARIABLES = ['x', 'y', 'z', 'u'];

/** Models that pick one rule a step, in each of the ways that SMV has for it. They define `p`, `q` and `step`. */
function ruleModel(numbers: number[]): string {
  const roll = (sides: number) => (numbers.pop() ?? 0) % sides;
  const pick = <T>(items: T[]) => items[roll(items.length)];
  const test = () => `${pick(VARIABLES)} ${pick(['=', '!=', '!=', '<='])} ${roll(3) ? roll(3) : pick(VARIABLES)}`;
  const value = () => pick([`${roll(3)}`, pick(VARIABLES), `(${pick(VARIABLES)} + 1) mod 3`]);
  const rules = Array.from({ length: 3 + roll(3) }, () => ({ guard: test(), target: pick(VARIABLES), value: value() }));
  const style = pick(['input', 'turn', 'counter', 'trans', 'choices', 'process']);
  const lines = ['MODULE main', ...VARIABLES.map((name) => `VAR ${name} : 0..2;`)];
  for (const name of VARIABLES) if (roll(5)) lines.push(`ASSIGN init(${name}) := ${roll(3)};`);
  const picked = (i: number) => (style === 'process' ? `r${i}.running` : `k = ${i}`);
  const modules: string[] = [];
  if (style !== 'process') lines.push(`${/turn|counter/.test(style) ? 'VAR' : 'IVAR'} k : 0..${rules.length - 1};`);
  if (style === 'counter') lines.push(`ASSIGN next(k) := (k + 1) mod ${rules.length};`);
  if (style === 'process') {
    rules.forEach(({ guard, target, value }, i) => {
      lines.push(`VAR r${i} : process rule${i}(${VARIABLES});`);
      const choice = roll(2) ? value : `{${value}, ${roll(3)}}`;
      modules.push(`MODULE rule${i}(${VARIABLES}) ASSIGN next(${target}) := ${guard} ? ${choice} : ${target};`);
    });
  } else if (style === 'trans') {
    const frame = (target: string) =>
      VARIABLES.filter((name) => name !== target).map((name) => `next(${name}) = ${name}`);
    const steps = rules.map(({ guard, target, value }, i) => [
      picked(i),
      guard,
      `next(${target}) = ${value}`,
      ...frame(target),
    ]);
    lines.push(`TRANS ${steps.map((parts) => `(${parts.join(' & ')})`).join(' | ')}`);
  } else {
    const blocks = roll(2);
    for (const name of VARIABLES) {
      const arms = rules.map(({ guard, target, value }, i) =>
        target === name
          ? `${picked(i)} & ${blocks ? 'TRUE' : guard} : ${style === 'choices' ? `{${value}, 0}` : value};`
          : '',
      );
      lines.push(`ASSIGN next(${name}) := case ${arms.join(' ')} TRUE : ${name}; esac;`);
    }
    if (blocks) rules.forEach(({ guard }, i) => lines.push(`TRANS ${picked(i)} -> ${guard}`));
  }
  const condition = () => (roll(2) ? test() : picked(roll(rules.length)));
  for (let count = roll(3); count > 0; count--) lines.push(`JUSTICE ${condition()}`);
  for (let count = roll(4) - 1; count > 0; count--) lines.push(`COMPASSION (${condition()}, ${condition()})`);
  return [...lines, `DEFINE p := ${test()}; q := ${test()}; step := ${picked(0)};`, ...modules].join('\n');
}

export const ruleModels = dice.map(ruleModel);

/** Models with every kind of expression and constraint, and so with dead ends and errors. */
export const wildModels = fc.tuple(randomModels, fc.nat(2), fc.nat(3)).map(([{ text, variables }, first, fairness]) => {
  const test = (index: number) => {
    const { name, values } = variables[(first + index) % 3];
    return values[0] === false ? name : `${name} = ${values[index % values.length]}`;
  };
  const fair = ['', '', `JUSTICE ${test(2)}`, `COMPASSION (i = 0, ${test(2)})`][fairness];
  return `${text}\nDEFINE p := ${test(0)}; q := ${test(1)}; step := i = 1;\n${fair}`;
});
