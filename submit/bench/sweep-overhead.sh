#!/usr/bin/env bash
# What a sweep costs beyond its runs' own time, on an otherwise idle Linux machine. The wall time is
# that of the Spark job that simulates, which leaves start-up aside but not the JIT's warm-up.
set -euo pipefail
export LC_ALL=C

topoflock=$(dirname "${BASH_SOURCE[0]}")/../topoflock
cores=$(nproc)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# Prints the wall time of a sweep and the time of its runs, in seconds.
measure() {
  echo "$2" >"$work/$1.conf"
  "$topoflock" sweep "$work/$1.conf" --out "$work/$1" --engine simd --no-analysis
  awk '/ResultStage .* finished in/ { ms = $(NF - 1) } END { printf "%f ", ms / 1000 }' "$work/$1"/logs/*
  "$topoflock" status "$work/$1" | awk '/stored runs took/ { print $5 }'
}

"$topoflock" --version
tiny='particles = 100, radius = 0.2, slices = 10, duration = 0.1'
measure tiny "$tiny, seeds = 2000" | awk -v cores="$cores" '{
  printf "2,000 tiny runs: %.1f s, their own time %.1f s, overhead %.1f ms of wall time a run\n",
    $1, $2, ($1 - $2 / cores) / 2000 * 1000 }'

mixed='duration = 1, cases = [
  { particles = 5e3, seeds = 20 }, { particles = 3e4, seeds = 10 }
  { particles = 1e5, seeds = 5 }, { particles = 4e5, seeds = 1 } ]'
measure mixed "$mixed" | awk -v cores="$cores" '{
  printf "mixed sizes: %.1f s, their own time %.1f s, ratio %.3f\n",
    $1, $2, $1 / ($2 / cores) }'
