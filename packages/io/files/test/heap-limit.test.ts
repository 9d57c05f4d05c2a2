import { oldSpaceLimit } from '../src/heap-limit';

const MIB = 2 ** 20;

test.each([
  { flags: '', reported: 4144, limit: 4144 },
  { flags: '--max-old-space-size=64', reported: 112, limit: 64 },
  { flags: '--max_old_space_size="64" --enable-source-maps', reported: 112, limit: 64 },
  { flags: '--max-old-space-size=64 --max-old-space-size=128', reported: 176, limit: 128 },
  { flags: '--max-old-space-size=0', reported: 4144, limit: 4144 },
  { flags: '--max-semi-space-size=1024', reported: 7168, limit: 4096 },
  { flags: '', worker: 32, reported: 80, limit: 32 },
  { flags: '--max-old-space-size=8192', worker: 4096, reported: 8240, limit: 8192 },
])('with "$flags", lasting objects may take $limit of $reported MiB', ({ flags, worker, reported, limit }) => {
  expect(oldSpaceLimit(reported * MIB, flags, worker) / MIB).toBe(limit);
});
