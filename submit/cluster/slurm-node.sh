#!/usr/bin/env bash
# Keeps an executor running on one node of a Slurm job, until its input ends or it gets SIGTERM.
# The driver starts it through srun: slurm-node.sh DRIVER_URL APPLICATION_ID MOST_CORES
set -uo pipefail

# More than the ten attempts of a task, so that a run that crashes its executor ends only itself.
most_early_deaths=12
early_seconds=60

executor='' stopping=''
stop_executor() {
  stopping=1
  [[ -z $executor ]] || kill -TERM "$executor" 2>/dev/null
}
trap stop_executor TERM

here=$(CDPATH='' cd -P -- "$(dirname "${BASH_SOURCE[0]}")" && pwd)
topoflock=${here%/*}/topoflock
# shellcheck source=submit/cluster/work-folder.sh
. "$here/work-folder.sh"
cores=$((SLURM_CPUS_ON_NODE < $3 ? SLURM_CPUS_ON_NODE : $3))

make_work_folder
(
  while read -r; do :; done
  kill -TERM $$
) <&0 &
watcher=$!
trap 'kill "$watcher" 2>/dev/null; remove_work_folder' EXIT
# An executor fetches jars into its working folder.
cd "$SPARK_LOCAL_DIRS" || exit

for ((life = 0, early_deaths = 0; early_deaths < most_early_deaths; life++)); do
  SECONDS=0
  "$topoflock" slurm-executor --driver-url "$1" --app-id "$2" --cores "$cores" \
    --executor-id $((life * SLURM_JOB_NUM_NODES + SLURM_NODEID)) </dev/null &
  executor=$!
  [[ -z $stopping ]] || stop_executor
  wait "$executor" 2>/dev/null
  status=$?
  # A signal ends a wait too, while the executor is still saving.
  while kill -0 "$executor" 2>/dev/null; do wait "$executor" 2>/dev/null; done
  executor=''
  # Slurm may signal the executor a moment before it signals this script.
  [[ -n $stopping ]] || sleep 1
  [[ -z $stopping ]] || exit 0
  early_deaths=$((SECONDS < early_seconds ? early_deaths + 1 : 0))
  echo "warning: the executor on $SLURMD_NODENAME ended with status $status after $SECONDS s" >&2
done
echo "error: giving up on $SLURMD_NODENAME, whose executor keeps ending" >&2
exit 1
