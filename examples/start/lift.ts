import { defineModel } from '@tensekit/format-program';

export default defineModel({
  initial: { floor: 0, open: false },
  next: ({ floor, open }) => [
    { floor, open: !open },
    { floor: 1 - floor, open },
  ],
});
