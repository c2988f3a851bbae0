#!/usr/bin/env bash
# Times status, and a sweep with nothing to do, on a store of 100,000 tiny runs. Filling the store
# takes about ten minutes and 2 GB, so it keeps the folder that it works in, and uses it again.
set -euo pipefail

topoflock=$(dirname "${BASH_SOURCE[0]}")/../topoflock
work=${1:?usage: large-store.sh FOLDER}
mkdir -p "$work"
cat >"$work/large.conf" <<'CONF'
particles = 20, radius = 0.2, nu-dt = 0.1, slices = 10, duration = 0.1
kappa = {from = 1, to = 100, step = 1}, seeds = 1000
CONF
sweep=("$topoflock" sweep "$work/large.conf" --out "$work/store" --engine simd --no-analysis)

"${sweep[@]}"
for _ in 1 2 3; do
  TIMEFORMAT='status: %1R s'
  time "$topoflock" status "$work/store" >/dev/null
  TIMEFORMAT='sweep: %1R s'
  time "${sweep[@]}" 2>/dev/null
done
