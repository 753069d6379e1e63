import type { Ranks } from '../../src/engine/ranks.js';
import type { Specimen } from '../../src/model/particles.js';
import type { UnitSystem } from '../../src/model/units.js';
import type { FileUnits } from './file-units.js';

export interface ParticleFileOptions {
  /** The scenario's. With `reduced` nothing is converted. */
  units: UnitSystem;
  fileUnits?: FileUnits;
  periodic?: [boolean, boolean, boolean];
  frame?: number;
  /** The material index of atom type 1, 2 and so on. */
  typeMaterials?: readonly number[];
  /** Of each material. They give the masses only where the file has neither masses nor densities. */
  densities?: readonly number[];
  /** Each rank keeps only its share. */
  ranks?: Ranks;
}

/** Particles in id order, in internal units, positions unwrapped. Atom types become bodies. */
export declare function readParticleFile(path: string, options: ParticleFileOptions): Promise<Specimen>;
