import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { posix } from 'node:path';

export const MOST_THREADS = 256;

/** Below this share a thread spends more time at the barrier than it saves. */
const PARTICLES_A_THREAD = 200;

type Reader = (path: string) => string;

function readOrEmpty(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}

/** The tightest CPU quota, in cores, of this process's control group and its ancestors (v1 and v2). */
export function cgroupQuota(read: Reader = readOrEmpty): number {
  let cores = Infinity;
  for (const line of read('/proc/self/cgroup').split('\n')) {
    const [, controllers, group] = line.split(':');
    if (!group?.startsWith('/') || (controllers !== '' && !controllers.split(',').includes('cpu'))) continue;
    for (let folder = group; ; folder = posix.dirname(folder)) {
      const file = (name: string): string => read(posix.join('/sys/fs/cgroup', controllers, folder, name));
      const [quota, period] =
        controllers === '' ? file('cpu.max').split(' ') : [file('cpu.cfs_quota_us'), file('cpu.cfs_period_us')];
      const limit = Number(quota) / Number(period);
      if (limit > 0) cores = Math.min(cores, limit);
      if (folder === '/') break;
    }
  }
  return cores;
}

/** Cores that this process may really use: its affinity mask, cut to its quota. */
export function availableCores(): number {
  return Math.max(1, Math.floor(Math.min(availableParallelism(), cgroupQuota())));
}

export function chooseThreads(particles: number, cores: number = availableCores()): number {
  return Math.max(1, Math.min(cores, Math.floor(particles / PARTICLES_A_THREAD)));
}
