#!/usr/bin/env bash
# Adds the jars that s3a:// needs, about 700 MB, to the Spark that comes with topoflock, or to the
# one in the given folder:  install-s3.sh [SPARK_HOME]
set -euo pipefail

here=$(CDPATH='' cd -P -- "$(dirname "${BASH_SOURCE[0]}")" && pwd)
fail() {
  echo "error: $*" >&2
  exit 1
}

# Builds the bundled Spark if it is missing or stale.
(($#)) || "$here/../topoflock" --version >/dev/null
jars=${1:-${here%/*}/target/spark}/jars
client=("$jars"/hadoop-client-api-*.jar)
[[ -f ${client[0]} ]] || fail "$jars holds no Hadoop client, so ${jars%/*} is not a Spark."
[[ -w $jars ]] || fail "$jars may not be written to. Give spark-submit --packages instead."
command -v mvn >/dev/null || fail "fetching the jars needs Maven (mvn)."

# S3A works only with the Hadoop of its own version.
version=${client[0]##*/hadoop-client-api-}
version=${version%.jar}
jars=$(CDPATH='' cd -P -- "$jars" && pwd)
# Fetched aside, so that an interrupted download leaves no broken jar on the class path.
fetched=$(mktemp -d "$jars/.s3-XXXXXX")
trap 'rm -rf "$fetched"' EXIT
echo "Fetching hadoop-aws $version and the AWS SDK."
mvn --batch-mode --quiet --file "$here/s3/pom.xml" -Dhadoop.version="$version" \
  -DoutputDirectory="$fetched" org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy-dependencies
mv "$fetched"/*.jar "$jars"
echo "Installed in $jars."
