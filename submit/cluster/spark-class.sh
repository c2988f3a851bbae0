#!/usr/bin/env bash
# Runs a class of the Spark that comes with topoflock, for a cluster that has none installed:
#   spark-class.sh org.apache.spark.deploy.master.Master --host head
#   spark-class.sh org.apache.spark.deploy.worker.Worker spark://head:7077
set -euo pipefail

submit=$(CDPATH='' cd -P -- "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
# shellcheck source=submit/locale.sh
. "$submit/locale.sh"
export SPARK_HOME=$submit/target/spark SPARK_SCALA_VERSION=2.13
[[ -d $SPARK_HOME/jars ]] || "$submit/topoflock" --version >/dev/null

read -r -d '' -a own_options <<<"${TOPOFLOCK_JAVA_OPTS:-}" || true
# The master's REST server would run any program that is sent to it.
exec "${JAVA_HOME:+$JAVA_HOME/bin/}java" "@$submit/jvm.options" -Dspark.master.rest.enabled=false \
  ${own_options[@]+"${own_options[@]}"} \
  -cp "$SPARK_HOME/jars/*${HADOOP_CONF_DIR:+:$HADOOP_CONF_DIR}" "$@"
