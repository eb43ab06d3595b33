#!/usr/bin/env bash
# A job array: task K of N runs shard K, and writes it to FOLDER. Other arguments go to
# `guardband run`; --shard-by cases deals out the cases of a sweep in place of the snapshots.
#
#   array=$(sbatch --parsable --array=1-8 slurm/array.sbatch FOLDER JOB)
#   sbatch --dependency=afterok:$array --wrap 'guardband merge FOLDER/*.h5 -o RESULT.h5'
#
# To repeat some tasks, submit them alone with GUARDBAND_SHARDS=N. GUARDBAND names the program.
#SBATCH --job-name=guardband
#SBATCH --time=01:00:00
#SBATCH --ntasks=1
#SBATCH --requeue
#SBATCH --open-mode=append
set -euo pipefail

folder=$1
shift
mkdir -p "$folder"
exec "${GUARDBAND:-guardband}" run "$@" --resume --threads "${SLURM_CPUS_PER_TASK:-1}" \
  --shard "$SLURM_ARRAY_TASK_ID/${GUARDBAND_SHARDS:-$SLURM_ARRAY_TASK_COUNT}" \
  -o "$folder/shard-$SLURM_ARRAY_TASK_ID.h5"
