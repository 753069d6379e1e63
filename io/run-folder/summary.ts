import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../src/errors.js';
import type { RunSummary } from '../../src/experiments/run/types.js';
import { RUN_FILES } from './names.js';

/** That of a run that failed holds little more than its error. */
export type StoredSummary = Partial<Omit<RunSummary, 'status'>> & { status: string; error?: string };

/** Undefined while the run goes on, and after a kill. */
export function readSummary(directory: string): StoredSummary | undefined {
  const path = join(directory, RUN_FILES.summary);
  if (!existsSync(path)) return undefined;
  try {
    const summary = JSON.parse(readFileSync(path, 'utf8'));
    if (typeof summary?.status === 'string') return summary;
  } catch {
    // Told below, as for any file that is no summary.
  }
  throw new InputError(
    `${path} is not the summary of a run. If it is damaged, remove it, or let "asperity resume" write it again.`,
  );
}
