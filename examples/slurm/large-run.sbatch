#!/bin/bash
# One simulation over several nodes. Submit the same script again to go on from the last checkpoint:
#   sbatch large-run.sbatch big.toml big
#SBATCH --nodes=4
#SBATCH --ntasks-per-node=2
#SBATCH --cpus-per-task=14
#SBATCH --time=24:00:00
set -euo pipefail
scenario=$1 out=$2
read -ra asperity <<< "${ASPERITY:-npx asperity}"
# By default Open MPI would pin a rank, with all its threads, to one core or socket.
read -ra launcher <<< "${LAUNCHER:-mpirun --bind-to none}"

if [ -e "$out/scenario.toml" ]; then job=(resume "$out"); else job=(run "$scenario" --out "$out"); fi
# Keep --max-wall-time equal to --time above: the run then stops by itself, with a checkpoint.
"${launcher[@]}" -np "$SLURM_NTASKS" "${asperity[@]}" "${job[@]}" --mpi --threads "$SLURM_CPUS_PER_TASK" --max-wall-time 24:00:00
