#!/usr/bin/env bash
# Runs a class of the Spark that comes with topoflock, for a cluster that has none installed:
#   spark-class.sh org.apache.spark.deploy.master.Master --host head
#   spark-class.sh org.apache.spark.deploy.worker.Worker spark://head:7077
# Their web pages refuse everyone. Their other ports take work from anyone who can reach them, unless
# --properties-file sets spark.authenticate and its secret.
set -euo pipefail

submit=$(CDPATH='' cd -P -- "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
# shellcheck source=submit/locale.sh
. "$submit/locale.sh"
export SPARK_HOME=$submit/target/spark SPARK_SCALA_VERSION=2.13
[[ -d $SPARK_HOME/jars ]] || "$submit/topoflock" --version >/dev/null

read -r -d '' -a own_options <<<"${TOPOFLOCK_JAVA_OPTS:-}" || true
# The master's REST server would run any program that is sent to it.
options=("@$submit/jvm.options" -Dspark.master.rest.enabled=false)
classes="$SPARK_HOME/jars/*${HADOOP_CONF_DIR:+:$HADOOP_CONF_DIR}"
if [[ ${1:-} == *.Master || ${1:-} == *.Worker ]]; then
  options+=(-Dspark.ui.filters=org.topoflock.internal.spark.ClosedPages)
  classes+=:$submit/target/topoflock.jar
fi
exec "${JAVA_HOME:+$JAVA_HOME/bin/}java" "${options[@]}" ${own_options[@]+"${own_options[@]}"} \
  -cp "$classes" "$@"
