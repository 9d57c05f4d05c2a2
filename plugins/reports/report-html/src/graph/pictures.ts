import type { Finding, Report } from '@tensekit/kernel';
import { isKripke, isPath, isSignal, isWord } from '@tensekit/models';
import { citedSteps, failingStep } from '../claims';
import { titleOf } from '../text';
import { pictureOfSignal, pictureOfWord } from './chains';
import type { Picture } from './picture';
import { pictureOfStates } from './states';

/** Layout is slow, and more would not be looked at. */
export const MAX_PICTURES = 12;

const NOTHING: Picture = {
  caption: '',
  direction: 'TB',
  nodes: [{ id: 0, lines: ['This input cannot be drawn.'], emphasis: 'faint' }],
  edges: [],
};

/** The input, with the evidence of one finding marked, or else as it is. */
export function pictureOf({ model, findings }: Report, finding?: Finding): Picture {
  if (isKripke(model)) {
    const formulas = (finding ? [finding] : findings).flatMap(({ question }) => question?.formula ?? []);
    const path = isPath(finding?.evidence) ? finding.evidence : undefined;
    const failing = finding && failingStep(finding.result);
    return pictureOfStates(model, formulas, path, { failing, cited: citedSteps(finding?.result.explanation).at(-1) });
  }
  const shown = finding ?? { question: findings[0]?.question, result: { verdict: 'holds' } };
  if (isWord(model)) return pictureOfWord(model, shown);
  return isSignal(model) ? pictureOfSignal(model, shown) : NOTHING;
}

/** A titled picture for each property that fails; if none does, one of the input. */
export function picturesOf(report: Report): Picture[] {
  const failures = report.findings.filter(({ result }) => result.verdict === 'fails').slice(0, MAX_PICTURES);
  if (!failures.length) return [{ ...pictureOf(report), title: report.name }];
  return failures.map((finding) => {
    const { result } = finding;
    const reading = finding.question?.options.semantics === 'all' ? ` (${result.semantics})` : '';
    return { ...pictureOf(report, finding), title: `fails${reading}: ${titleOf(result)}` };
  });
}
