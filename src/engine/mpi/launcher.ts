// What the environment says about how this process was started. Needs no MPI library.

type Environment = Readonly<Record<string, string | undefined>>;

/** Rank and size variables of Open MPI's launcher, of MPICH's and its relatives', and of a Slurm job step. */
const VARIABLES = [
  ['OMPI_COMM_WORLD_RANK', 'OMPI_COMM_WORLD_SIZE'],
  ['PMI_RANK', 'PMI_SIZE'],
  ['SLURM_PROCID', 'SLURM_STEP_NUM_TASKS'],
] as const;

/** This process's place among those that mpirun or srun started, if one of them did. */
export function launcherRanks(environment: Environment = process.env): { rank: number; size: number } | undefined {
  for (const [rankName, sizeName] of VARIABLES) {
    const rank = Number.parseInt(environment[rankName] ?? '', 10);
    const size = Number.parseInt(environment[sizeName] ?? '', 10);
    if (rank >= 0 && size > rank) return { rank, size };
  }
  return undefined;
}

const OPEN_MPI = ['libmpi.so.40', 'libmpi.40.dylib'];
const MPICH = ['libmpich.so.12', 'libmpi.so.12', 'libmpi.12.dylib'];

/** The libraries to try. A launcher only works with its own, so where it is known the other is not tried. */
export function libraryNames(environment: Environment = process.env): string[] {
  if (environment.ASPERITY_MPI_LIBRARY) return [environment.ASPERITY_MPI_LIBRARY];
  if (environment.OMPI_COMM_WORLD_SIZE) return [...OPEN_MPI, 'libmpi.so'];
  return environment.PMI_SIZE ? [...MPICH, 'libmpi.so'] : ['libmpi.so', ...OPEN_MPI, ...MPICH];
}
