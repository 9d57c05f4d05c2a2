import { action, defineModel } from '@tensekit/format-program';

// Each worker first sees that the lock is free, and then takes it.
export default defineModel({
  initial: { ann: 'idle', bob: 'idle', locked: false },
  *next(state) {
    for (const who of ['ann', 'bob'] as const) {
      if (state[who] === 'idle' && !state.locked) yield action(`${who} looks`, { ...state, [who]: 'ready' });
      if (state[who] === 'ready') yield action(`${who} takes`, { ...state, [who]: 'inside', locked: true });
      if (state[who] === 'inside') yield action(`${who} leaves`, { ...state, [who]: 'idle', locked: false });
    }
  },
});
