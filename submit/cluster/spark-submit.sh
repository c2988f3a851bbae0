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

arguments=(--class org.topoflock.internal.cli.Main ${spark_options[@]+"${spark_options[@]}"})
arguments+=("${here%/*}/target/topoflock.jar" "$@")

fail() {
  echo "error: $*" >&2
  exit 2
}

if [[ -z ${SPARK_HOME:-} ]] && command -v spark-submit >/dev/null; then
  exec spark-submit "${arguments[@]}"
fi
export SPARK_HOME=${SPARK_HOME:-${here%/*}/target/spark}

# The program says the same, but only if Java is new enough to start it.
for core in "$SPARK_HOME"/jars/spark-core_*-[0-3].*.jar; do
  [[ ! -f $core ]] || fail "topoflock needs Spark 4.0 or later, on Java 17 or later, and $SPARK_HOME" \
    "has ${core##*/}. Unpack a newer Spark in a folder of your own, and point SPARK_HOME at it."
done
if [[ -x $SPARK_HOME/bin/spark-submit ]]; then
  exec "$SPARK_HOME/bin/spark-submit" "${arguments[@]}"
fi
[[ -d $SPARK_HOME/jars ]] || fail "SPARK_HOME is $SPARK_HOME, which holds no Spark."

# This Spark is only jars. Its launcher prints the driver's command, with the heap that the settings
# ask for: a line with a zero byte, and then words that each end in one.
export SPARK_SCALA_VERSION=2.13
main=org.apache.spark.deploy.SparkSubmit
read -r -d '' -a own_options <<<"${TOPOFLOCK_JAVA_OPTS:-}" || true
command=()
{
  read -r _ || fail "Spark did not take these options."
  while IFS= read -r -d '' word; do
    [[ $word != "$main" ]] || command+=("@${here%/*}/jvm.options" ${own_options[@]+"${own_options[@]}"})
    # If nothing sets the heap, Java's choice is better than Spark's 1g.
    [[ $word == -Xmxunset ]] || command+=("$word")
  done
} < <(SPARK_DRIVER_MEMORY=${SPARK_DRIVER_MEMORY:-unset} "${JAVA_HOME:+$JAVA_HOME/bin/}java" \
  -XX:TieredStopAtLevel=1 -cp "$SPARK_HOME/jars/*" org.apache.spark.launcher.Main "$main" "${arguments[@]}")
exec "${command[@]}"
