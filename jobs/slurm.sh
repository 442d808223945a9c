#!/bin/bash
# Runs a job on a Slurm cluster, and queues itself again until the job is finished:
#
#   sbatch slurm.sh job.yaml
#
# Every node holds all tables once, and one rank a node with the cores as threads has the fewest messages.
# Add your account, partition and modules, and keep RUN_TIME some minutes under --time.
#SBATCH --job-name=lcse
#SBATCH --nodes=4
#SBATCH --ntasks-per-node=1
#SBATCH --cpus-per-task=32
#SBATCH --mem=0
#SBATCH --time=12:00:00
#SBATCH --requeue
#SBATCH --open-mode=append

set -u
RUN_TIME=${RUN_TIME:-11:50:00}
job=${1:?name a job file: sbatch slurm.sh job.yaml}

# Without --bind-to none, Open MPI may bind all threads of a rank to one core. MPICH's mpirun takes the same options.
mpirun -n "$SLURM_NTASKS" --map-by node --bind-to none \
  "${LCSE:-lcse}" run "$job" --threads "${SLURM_CPUS_PER_TASK:-1}" --max-time "$RUN_TIME"
status=$?

# Status 3 means stopped with a checkpoint, and the same command carries on from it.
if [ "$status" -eq 3 ]; then
  exec scontrol requeue "$SLURM_JOB_ID"
fi
exit "$status"
