# shellcheck shell=bash
# Sourced by the scripts that start Java. Under cron and in containers the locale is ASCII, in which
# Java cannot open a path such as étude/a.conf.
if [[ $(locale charmap 2>/dev/null) =~ ^(ANSI_X3.4-1968|US-ASCII|ASCII|)$ ]]; then
  for name in C.UTF-8 en_US.UTF-8; do
    if [[ $(LC_ALL=$name locale charmap 2>/dev/null || echo UTF-8) == UTF-8 ]]; then
      export LC_ALL=$name
      break
    fi
  done
fi
