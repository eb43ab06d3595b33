#!/usr/bin/env bash
# One run on MPI ranks and OpenMP threads. The arguments go to `guardband run`:
#
#   sbatch --ntasks=16 --cpus-per-task=8 slurm/hybrid.sbatch jobs/eess-26ghz.toml -o eess.h5
#
# GUARDBAND names the program, and GUARDBAND_LAUNCHER=mpirun is for a Slurm without PMIx.
#SBATCH --job-name=guardband
#SBATCH --time=01:00:00
set -euo pipefail

# Since Slurm 22.05, srun does not inherit --cpus-per-task.
threads=${SLURM_CPUS_PER_TASK:-1}
export OMP_NUM_THREADS=$threads OMP_PLACES=cores OMP_PROC_BIND=close
if [[ ${GUARDBAND_LAUNCHER:-srun} == mpirun ]]; then
  launcher=(mpirun --map-by "slot:PE=$threads" --bind-to core)
else
  launcher=(srun --mpi=pmix --cpus-per-task="$threads" --cpu-bind=cores --kill-on-bad-exit)
fi

exec "${launcher[@]}" "${GUARDBAND:-guardband}" run "$@"
