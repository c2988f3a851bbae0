#!/usr/bin/env bash
# The body of a Slurm job, as 'topoflock sweep --slurm' submits it. It takes the arguments of sweep.
# On the warning signal or on pre-emption, it lets the runs save themselves and queues the job again.
set -uo pipefail

sweep='' warned='' terminated='' interrupted=''
stop_sweep() {
  interrupted=1
  [[ -z $sweep ]] || kill -TERM "$sweep" 2>/dev/null
}
trap 'warned=1; stop_sweep' USR1
trap 'terminated=1; stop_sweep' TERM

here=$(CDPATH='' cd -P -- "$(dirname "${BASH_SOURCE[0]}")" && pwd)
topoflock=${here%/*}/topoflock
# shellcheck source=submit/cluster/work-folder.sh
. "$here/work-folder.sh"
job=${SLURM_JOB_ID:?This script runs inside a Slurm job}
restarts=${SLURM_RESTART_COUNT:-0}

store='' settings=() previous=''
for word; do
  case $previous=$word in --out=* | --spark-conf=*) word=$previous=$word ;; esac
  case $word in
    --out=*) store=${word#*=} ;;
    --spark-conf=*) settings+=("$word") ;;
  esac
  previous=$word
done
if [[ -z $store ]]; then
  echo "error: name the store with --out" >&2
  exit 2
fi

# Changes whenever a run is stored or saved. What failed, and when, is no progress.
progress() {
  "$topoflock" status --all ${settings[@]+"${settings[@]}"} -- "$store" 2>/dev/null |
    grep -E '^The stored runs|  at t = .*%\)$|^[0-9]+ done' | sed 's/ done,.*//'
}

about_job() {
  squeue --noheader --jobs="$job" --Format="$1:80" | awk '{ print $1 }'
}

requeue() {
  echo "$1 Queueing job $job again."
  # Slurm answers with SIGTERM, which may reach scontrol before its reply does.
  (trap '' TERM && exec scontrol requeue "$job") && exit 0
  echo "error: Slurm did not queue the job again. Submit the same command to resume." >&2
  exit 1
}

master=slurm
((SLURM_JOB_NUM_NODES > 1)) || master="local[$SLURM_CPUS_ON_NODE]"
echo "Job $job, attempt $((restarts + 1)), on $SLURM_JOB_NODELIST with $SLURM_JOB_CPUS_PER_NODE cores."

# In a script that is submitted by hand, SBATCH_ variables override the #SBATCH lines.
[[ -z ${SBATCH_NO_REQUEUE+set} ]] || scontrol update JobId="$job" Requeue=1
if [[ ${SBATCH_SIGNAL:-B:USR1} != B:*USR1* ]]; then
  echo "warning: SBATCH_SIGNAL has replaced the script's --signal, so the runs will save themselves only" \
    "at the time limit. Next time, submit it with: env -u SBATCH_SIGNAL sbatch" >&2
fi

# The first two attempts may achieve nothing, as on a slow day. After that it would never end.
((restarts < 2)) || before=$(progress)

make_work_folder

status=143
if [[ -z $interrupted ]]; then
  # Some sites send the warning to every process, and Java would die of it.
  (trap '' USR1 && exec "$topoflock" sweep --master "$master" "$@") &
  sweep=$!
  [[ -z $interrupted ]] || stop_sweep
  # A signal ends a wait too, while the sweep is still saving.
  while :; do
    interrupted=''
    wait "$sweep"
    status=$?
    [[ -n $interrupted ]] || break
  done
fi
((status != 0)) || exit 0

if (($(about_job RestartCnt) + 0 > restarts)); then
  echo "Slurm has queued job $job again."
elif [[ $(about_job PreemptTime) == [0-9]* ]]; then
  requeue "The job was pre-empted."
elif [[ -n $warned && -z $terminated || $(about_job Reason) == TimeLimit ]]; then
  if ((restarts >= 2)) && [[ $(progress) == "$before" ]]; then
    echo "error: this attempt stored and saved nothing. Submit it again with a longer --time." >&2
    exit 1
  fi
  requeue "The time limit is near."
fi
exit "$status"
