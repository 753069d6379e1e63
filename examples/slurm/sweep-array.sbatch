#!/bin/bash
# A sweep as a job array, numbered from 1. Submitting it again does only the points that are missing:
#   sbatch sweep-array.sbatch study.toml results
#SBATCH --array=1-8
#SBATCH --cpus-per-task=28
#SBATCH --time=04:00:00
set -euo pipefail
read -ra asperity <<< "${ASPERITY:-npx asperity}"

"${asperity[@]}" sweep "$1" --out "$2" --shard "$SLURM_ARRAY_TASK_ID/$SLURM_ARRAY_TASK_COUNT" --threads "$SLURM_CPUS_PER_TASK"
