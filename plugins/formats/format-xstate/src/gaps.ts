// Where the model may differ from the running program, in ways that the user can mend.
import type { Diagnostic } from '@tensekit/syntax';
import type { AnyStateMachine } from 'xstate';
import { missingActorsOf } from './logic';
import { nodesFrom, type ExecutableAction } from './world';

export type Gap = Diagnostic & { readonly cause?: unknown };

const USES_ACTORS = /\b(?:self|system)\b/;
const SENDS = /\.send\(/;
const CHANGES_CONTEXT =
  /\bcontext(?:\.\w+|\[[^\]]*\])+(?:\s*(?:[-+*/|&?]{0,2}=(?![=>])|\+\+|--)|\.(?:push|pop|shift|unshift|splice|sort|add|set|delete|clear)\()|(?:\+\+|--|delete )context\b/;

export class Gaps {
  private readonly found = new Map<string, Gap>();
  private readonly seenActions = new WeakSet<object>();
  private readonly wantedIds = new Set<string>();
  private readonly registeredIds = new Set<string>();

  add(gap: Gap): void {
    this.found.set(gap.message, gap);
  }

  inMachine(machine: AnyStateMachine): void {
    for (const name of missingActorsOf(machine)) {
      const message = `the actor ${JSON.stringify(name)} has no logic; it is taken for a promise`;
      this.add({ code: 'not-provided', message, hint: 'check machine.provide({ actors })' });
    }
    for (const { delay } of nodesFrom(machine.root).flatMap((node) => node.after)) {
      if (typeof delay !== 'string' || machine.implementations.delays[delay] !== undefined) continue;
      const message = `the delay ${JSON.stringify(delay)} has no value, so XState does not wait at all`;
      this.add({ code: 'not-provided', message, hint: 'check machine.provide({ delays })' });
    }
  }

  /** An action of the user's is not run. Its text may show that it is more than a side effect. */
  inSkippedAction({ type, exec }: ExecutableAction, hasOtherActors: boolean): void {
    if (typeof exec !== 'function' || this.seenActions.has(exec)) return;
    const code = String(exec);
    const sends = USES_ACTORS.test(code) || (hasOtherActors && SENDS.test(code));
    if (!sends && !CHANGES_CONTEXT.test(code)) return;
    this.seenActions.add(exec);
    const name = /^(?:\(anonymous\)|actions|entry|exit)$/.test(type)
      ? 'an action'
      : `the action ${JSON.stringify(type)}`;
    this.found.set(code, {
      code: 'action-not-run',
      message: `${name} seems to ${sends ? 'send to an actor' : 'change the context'}, but plain functions are not run as actions`,
      hint: sends ? 'write it with sendTo, raise or enqueueActions' : 'write it with assign',
      cause: exec,
    });
  }

  noteLookUp(systemId: string, isFound: boolean): void {
    (isFound ? this.registeredIds : this.wantedIds).add(systemId);
  }

  all(): Gap[] {
    const absent = [...this.wantedIds].filter((id) => !this.registeredIds.has(id));
    return [
      ...this.found.values(),
      ...absent.map((id) => ({
        code: 'not-provided',
        message: `no actor has the systemId ${JSON.stringify(id)}; what is sent to it goes to the sender itself`,
        hint: 'check the machine that starts both',
      })),
    ];
  }
}
