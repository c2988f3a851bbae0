#!/usr/bin/env bash
# A job script to copy and edit, for what 'topoflock sweep --slurm' does not cover, such as loading
# modules:  TOPOFLOCK_HOME=~/topoflock sbatch slurm.sbatch my.conf --out /scratch/ME/my
#SBATCH --job-name=topoflock
#SBATCH --nodes=4
#SBATCH --cpus-per-task=32
##SBATCH --gpus-per-node=4
#SBATCH --mem=64G
#SBATCH --time=24:00:00
#SBATCH --requeue
#SBATCH --open-mode=append
#SBATCH --signal=B:USR1@180

# Without exec, Slurm's signals would stop at this shell.
exec "${TOPOFLOCK_HOME:?Set it to topoflock, in a folder that every node sees}/submit/cluster/slurm-job.sh" "$@"
