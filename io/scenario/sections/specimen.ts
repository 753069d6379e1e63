import { z } from 'zod';
import { fileKeys } from '../../particles/file-keys.js';
import { filePath, quantity, triple } from '../fields.js';

const size = triple(quantity('length').positive()).describe('Lengths of the block along x, y and z.');
const diameter = quantity('length').positive().describe('The particle diameter d0; in an amorphous block, the most frequent one.');

export const specimenSection = z.discriminatedUnion('kind', [
  z.strictObject({
    kind: z.literal('amorphous').default('amorphous').describe('A relaxed random packing.'),
    size,
    diameter,
    minDiameter: quantity('length').positive().optional().describe('The smallest diameter. Default: 0.75 d0.'),
    maxDiameter: quantity('length').positive().optional().describe('The largest diameter. Default: 1.25 d0.'),
  }),
  z.strictObject({ kind: z.literal('hcp').describe('A hexagonal close packing.'), size, diameter }),
  z.strictObject({
    kind: z.literal('file').describe('Particles from a file.'),
    path: filePath().describe('A LAMMPS data file (atom style sphere), a LAMMPS dump, extended XYZ or a trajectory.'),
    ...fileKeys,
  }),
]);
