#!/usr/bin/env bash
# A run that outlasts its time limit: it checkpoints two minutes before, and queues itself again.
# Pre-emption and a dead node resume too, from the last checkpoint. The arguments go to
# `guardband run`:
#
#   sbatch --ntasks=16 --cpus-per-task=8 --time=04:00:00 slurm/requeue.sbatch JOB -o RESULT.h5
#
# It starts the ranks through hybrid.sbatch, and takes the same variables. Slurm runs a copy of this
# script, so GUARDBAND_SLURM names their folder if that is not slurm/ below the working folder.
#SBATCH --job-name=guardband
#SBATCH --time=01:00:00
#SBATCH --requeue
#SBATCH --open-mode=append
#SBATCH --signal=B:USR1@120
set -uo pipefail

# srun and mpirun both pass SIGUSR1 on to the ranks, and then wait for them.
was_warned=false
trap 'was_warned=true; kill -USR1 "${launcher:-}" 2>/dev/null' USR1
bash "${GUARDBAND_SLURM:-slurm}/hybrid.sbatch" "$@" --resume &
launcher=$!

# A trap interrupts `wait`.
while kill -0 "$launcher" 2>/dev/null; do wait "$launcher"; done
wait "$launcher"
status=$?

# A run that was warned while it was still starting dies of the signal, with some other status.
if ((status == 3)) || { $was_warned && ((status > 2)); }; then
  exec scontrol requeue "$SLURM_JOB_ID"
fi
exit "$status"
