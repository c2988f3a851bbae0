# shellcheck shell=bash
# Sourced by the scripts of a Slurm job, each of which keeps Spark's files in a folder of its own.

# Also removes what the job's earlier attempts left on this node, as they do when they are killed.
make_work_folder() {
  local stem=${TMPDIR:-/tmp}/topoflock-$SLURM_JOB_ID attempt=${SLURM_RESTART_COUNT:-0} earlier folder
  for ((earlier = 0; earlier < attempt; earlier++)); do
    for folder in "$stem-$earlier-"*; do
      [[ ! -O $folder ]] || rm -rf "$folder"
    done
  done
  SPARK_LOCAL_DIRS=$(trap '' TERM USR1 && mktemp -d "$stem-$attempt-XXXXXX") || exit
  export SPARK_LOCAL_DIRS
  trap remove_work_folder EXIT
}

# Slurm signals every process of a job that is queued again, which is just when this runs.
remove_work_folder() {
  trap '' TERM USR1
  rm -rf "$SPARK_LOCAL_DIRS"
}
