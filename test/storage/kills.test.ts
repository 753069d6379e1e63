// A kill, a power cut or a full disk in the middle of a write loses nothing that a checkpoint counts on.
// These are a few of the strikes in scripts/kill-campaign.js.
import { expect, test } from 'vitest';
import { extensionTrial, recoveryTrial, splitIndexes, SPLITTING_FRAME } from './kills.js';
import { scratchFolders } from './scratch.js';

const newFolder = scratchFolders();
const trial = await extensionTrial(newFolder());
const frame = trial.callsOfFrame(SPLITTING_FRAME);

test('a kill while the chunk indexes split, which would damage a file with no journal', async () => {
  expect(splitIndexes(trial.start)).toBe(0);
  trial.strike({ at: frame.at(-1), how: 'kill' });
  expect(splitIndexes(trial.folder)).toBe(14);
  expect(await trial.survive(frame.at(-8), 'tear')).toBe(true);
});

test('a power cut in the same frame', async () => {
  expect(await trial.survive(frame.at(-8), 'cut')).toBe(true);
});

test('a full disk leaves the trajectory sound even without its journal', async () => {
  expect(await trial.survive(frame[10], 'fill')).toBe(false);
});

test('a kill during recovery from a kill', async () => {
  const recovery = await recoveryTrial(newFolder(), trial);
  expect(await recovery.survive(recovery.calls.indexOf('writeSync trajectory.h5md') + 3, 'tear')).toBe(true);
});
