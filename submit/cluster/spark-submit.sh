#!/usr/bin/env bash
# Runs a topoflock command through spark-submit: that of SPARK_HOME, else that on the PATH, else
# the one that comes with topoflock.
set -euo pipefail

here=$(CDPATH='' cd -P -- "$(dirname "${BASH_SOURCE[0]}")" && pwd)
# shellcheck source=submit/locale.sh
. "$here/../locale.sh"

spark_options=()
while (($#)) && [[ $1 != -- ]]; do
  spark_options+=("$1")
  shift
done
if (($# < 2)); then
  echo "usage: ${0##*/} [SPARK-SUBMIT OPTIONS] -- sweep CONF --out DIR [OPTIONS]" >&2
  exit 2
fi
shift

# Builds the jar if it is missing or stale.
"$here/../topoflock" --version >/dev/null

if [[ -x ${SPARK_HOME:-}/bin/spark-submit && -n ${SPARK_HOME:-} ]]; then
  submit=("$SPARK_HOME/bin/spark-submit")
elif command -v spark-submit >/dev/null; then
  submit=(spark-submit)
else
  submit=("$here/spark-class.sh" org.apache.spark.deploy.SparkSubmit)
fi

exec "${submit[@]}" --class org.topoflock.internal.cli.Main \
  ${spark_options[@]+"${spark_options[@]}"} "${here%/*}/target/topoflock.jar" "$@"
