#!/usr/bin/env bash
# Spark's GPU discovery script. It asks OpenCL, as the tasks will, so an address means the same
# device to both, whoever made the GPU.
set -euo pipefail

here=$(CDPATH='' cd -P -- "$(dirname "${BASH_SOURCE[0]}")" && pwd)

# In a checkout or the archive; or beside this script, where YARN and the Dockerfile put it.
for jar in "$here/../target/topoflock.jar" "$here/topoflock.jar" ./topoflock.jar; do
  if [[ -f $jar ]]; then
    exec "${JAVA_HOME:+$JAVA_HOME/bin/}java" -cp "$jar" org.topoflock.internal.sweep.Gpus
  fi
done
echo "error: ${0##*/} did not find topoflock.jar" >&2
exit 1
