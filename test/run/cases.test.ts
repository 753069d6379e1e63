// The program, from scenario file to trajectory, ends each reference case where an independent implementation does.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { asperity, errorAgainstCase, scratchFolder, sets } from './program.js';

const scratch = scratchFolder();

test.each(['lammps-convention', 'silica-cloud', 'softening-cloud', 'thin-periodic'])(
  '%s matches to 1e-6 diameters',
  async (name) => {
    const [scenario, out] = [join(import.meta.dirname, '../cases', name, 'scenario.toml'), join(scratch, name)];
    const { status, stderr } = await asperity(['run', scenario, '--out', out, ...sets('output.frames=2', 'output.report=false')]);
    expect(status, stderr).toBe(0);
    expect(await errorAgainstCase(out, name)).toBeLessThan(1e-6);
  },
);
