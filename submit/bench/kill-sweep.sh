#!/usr/bin/env bash
# Takes a sweep through SIGKILLs at random moments, and compares the finished store with an
# undisturbed one. It keeps the folder that it works in, and goes on there if run again.
set -euo pipefail

submit=$(dirname "${BASH_SOURCE[0]}")/..
work=${1:?usage: kill-sweep.sh FOLDER [RUNS [KILLS [ENGINE]]]}
runs=${2:-2000}
kills=${3:-20}
mkdir -p "$work"
touch "$work/kills.txt"
cat >"$work/kills.conf" <<CONF
particles = [20, 40], radius = 0.2, nu-dt = 0.1, slices = 10, duration = 0.2, seeds = $((runs / 2))
# So often that many kills fall in the middle of a checkpoint.
checkpoint.every = 1ms
CONF
sweep=("$submit/topoflock" sweep "$work/kills.conf" --engine "${4:-simd}" --no-analysis)

stored() { compgen -G "$work/killed/runs/*.parquet" | wc -l; }

"$submit/topoflock" --version
for ((round = $(wc -l <"$work/kills.txt") + 1; round <= kills; round++)); do
  target=$(($(stored || true) + 1 + RANDOM % (runs * 6 / 5 / kills)))
  "${sweep[@]}" --out "$work/killed" 2>>"$work/killed.log" &
  # Every fifth kill falls somewhere in the start-up, and the others among the runs.
  if ((round % 5 == 0)); then
    sleep "$((RANDOM % 8))"
  else
    while (($(stored) < target)) && kill -0 $!; do sleep 0.3; done
  fi
  sleep "0.$((RANDOM % 3))$((RANDOM % 10))"
  kill -KILL $!
  wait $! 2>/dev/null || true
  echo "kill $round: $("$submit/topoflock" status "$work/killed" | sed -n 1p)" | tee -a "$work/kills.txt"
done
"${sweep[@]}" --out "$work/killed" 2>>"$work/killed.log"
"${sweep[@]}" --out "$work/undisturbed" --set checkpoint.every=1h

echo "warnings: $(grep -c '^warning' "$work/killed.log" || true)"
echo "hidden drafts left by the kills: $(find "$work/killed" -name '.*.draft' | wc -l)"
"${JAVA_HOME:+$JAVA_HOME/bin/}java" -cp "$submit/target/topoflock.jar:$submit/target/spark/jars/*" \
  "$submit/bench/CompareStores.java" "$work/killed" "$work/undisturbed"
