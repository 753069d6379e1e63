// Whatever is written to a guarded file, it reads as a plain one would, and can be put back as it was last synced.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { GuardedFile } from '../../io/trajectory/guarded-file.js';
import { journalPath, rollBack } from '../../io/trajectory/journal.js';
import { scratchFolders } from './scratch.js';

const newFolder = scratchFolders();

function viewOf(path) {
  const view = GuardedFile.view(path);
  const bytes = Buffer.alloc(view.length);
  view.read(bytes, 0);
  view.close();
  return bytes;
}

test('any sequence of writes, commits and syncs', () => {
  const path = join(newFolder(), 'file');
  const write = fc.record({ position: fc.nat(20_000), length: fc.integer({ min: 1, max: 9000 }) });
  const action = fc.oneof({ arbitrary: write, weight: 4 }, { arbitrary: fc.constantFrom('commit', 'commit', 'sync'), weight: 2 });
  const property = fc.property(fc.array(action, { maxLength: 25, size: 'max' }), (actions) => {
    const file = GuardedFile.create(path);
    let [now, committed, synced] = [Buffer.alloc(0), Buffer.alloc(0), Buffer.alloc(0)];
    actions.forEach((next, index) => {
      if (typeof next === 'string') {
        file[next]();
        committed = now;
        if (next === 'sync') synced = now;
      } else {
        const bytes = new Uint8Array(next.length).map((_, at) => at * 7 + index);
        file.write(bytes, next.position);
        now = Buffer.concat([now], Math.max(now.length, next.position + next.length));
        now.set(bytes, next.position);
      }
      const seen = Buffer.alloc(now.length + 50, 9);
      file.read(seen, 7);
      expect(seen.equals(Buffer.concat([now.subarray(7)], seen.length))).toBe(true);
    });
    file.abandon(true);
    file.close();
    expect(readFileSync(path).equals(committed)).toBe(true);
    rollBack(path);
    expect(readFileSync(path).subarray(0, synced.length).equals(synced)).toBe(true);
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});

test('a change too large to wait in memory is still taken back', () => {
  const path = join(newFolder(), 'file');
  const before = Buffer.alloc(18_000_000, 'old');
  writeFileSync(path, before);
  const file = GuardedFile.edit(path, 'synced');
  file.write(Buffer.alloc(17_500_000, 'new'), 100);
  expect(readFileSync(path).equals(before)).toBe(false);
  expect(viewOf(path).equals(before)).toBe(true);
  file.abandon(true);
  file.close();
  expect(readFileSync(path).equals(before)).toBe(true);
});

test('a journal of version 1 is applied, and one for a longer file is refused', () => {
  const path = join(newFolder(), 'file');
  const journal = readFileSync(join(import.meta.dirname, 'version-1/text.journal'));
  writeFileSync(path, 'CHANGED text, and more');
  writeFileSync(journalPath(path), journal);
  rollBack(path);
  expect(readFileSync(path, 'utf8')).toBe('the old text');
  rmSync(path);
  writeFileSync(path, 'cut');
  writeFileSync(journalPath(path), journal);
  expect(() => rollBack(path)).toThrow(/its end is missing/);
});
