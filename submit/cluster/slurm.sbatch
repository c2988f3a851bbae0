#!/usr/bin/env bash
# A sweep on several Slurm nodes, through a Spark cluster that lasts as long as the job:
#   sbatch slurm.sbatch my.conf --out /scratch/ME/my
# Copy this and edit the settings. One node needs no cluster: run 'topoflock sweep' as the job.
#SBATCH --job-name=topoflock
#SBATCH --nodes=4
#SBATCH --ntasks-per-node=1
#SBATCH --cpus-per-task=32
#SBATCH --mem=64G
#SBATCH --time=24:00:00
# A pre-empted job starts again, and the sweep goes on from its checkpoints.
#SBATCH --requeue
#SBATCH --open-mode=append
set -euo pipefail

topoflock=${TOPOFLOCK_HOME:?Set TOPOFLOCK_HOME to topoflock, in a folder that every node sees}/submit
gpus=${GPUS_PER_NODE:-0} # For GPUs, set this and ask for as many with --gpus-per-node.
cores=$SLURM_CPUS_PER_TASK
megabytes=$((SLURM_MEM_PER_NODE * 7 / 10))
head=${SPARK_MASTER_HOST:-$(hostname)}
port=$((20000 + SLURM_JOB_ID % 10000))

# Others can reach these ports, so the cluster takes work only from holders of this secret.
settings=$(mktemp "$SLURM_SUBMIT_DIR/.spark-$SLURM_JOB_ID-XXXXXX")
daemons=()
trap 'kill "${daemons[@]}" 2>/dev/null; rm -f "$settings"' EXIT
{
  echo "spark.master spark://$head:$port"
  echo "spark.authenticate true"
  echo "spark.authenticate.secret $(od -An -N24 -tx1 /dev/urandom | tr -d ' \n')"
  echo "spark.ui.enabled false"
  echo "spark.ui.killEnabled false"
  if ((gpus > 0)); then
    echo "spark.worker.resource.gpu.amount $gpus"
    echo "spark.worker.resource.gpu.discoveryScript $topoflock/cluster/discover-gpus.sh"
    echo "spark.executor.resource.gpu.amount 1"
    echo "spark.task.resource.gpu.amount 1"
    echo "spark.executor.cores 1"
    echo "spark.executor.memory $((megabytes / gpus))m"
  else
    echo "spark.executor.cores $cores"
    echo "spark.executor.memory ${megabytes}m"
  fi
} >"$settings"

"$topoflock/topoflock" --version
log=$SLURM_SUBMIT_DIR/spark-$SLURM_JOB_ID.log
"$topoflock/cluster/spark-class.sh" org.apache.spark.deploy.master.Master \
  --host "$head" --port "$port" --properties-file "$settings" >>"$log" 2>&1 &
daemons+=($!)
srun --cpus-per-task="$cores" "$topoflock/cluster/spark-class.sh" org.apache.spark.deploy.worker.Worker \
  --cores "$cores" --memory "${megabytes}m" --work-dir "${TMPDIR:-/tmp}/spark-$SLURM_JOB_ID" \
  --properties-file "$settings" "spark://$head:$port" >>"$log" 2>&1 &
daemons+=($!)

"$topoflock/cluster/spark-class.sh" org.apache.spark.deploy.SparkSubmit --properties-file "$settings" \
  --class org.topoflock.internal.cli.Main "$topoflock/target/topoflock.jar" sweep "$@"
