#!/bin/bash
# Writes data/cpython/c-macros.txt from the headers of the CPythons given, from the oldest to the newest:
#   scripts/list-c-macros.sh python3.6 python3.7 ... python3.13
set -euo pipefail
cd "$(dirname "$0")/.."

macros_of() {
  local include version
  include=$("$1" -c 'import sysconfig; print(sysconfig.get_path("include"))')
  version=$("$1" -c 'import sys; print("%d.%d" % sys.version_info[:2])')
  # What pyconfig.h mentions differs from one build to the next.
  echo '#include <Python.h>' | cc -E -dM -I "$include" - | grep -oP '^#define \K(_?Py|METH_|CO_)\w+' |
    grep -vxFf <(grep -oP '\w+' "$include/pyconfig.h") | sed "s/$/ $version/"
}

{
  echo "# The macros that Python.h defines: in which versions, from the first to the last. See scripts/list-c-macros.sh."
  for python in "$@"; do macros_of "$python"; done |
    awk '!($1 in first) { first[$1] = $2 } { last[$1] = newest = $2 }
      END { for (name in first) print name, first[name] "-" (last[name] == newest ? "" : last[name]) }' | LC_ALL=C sort
} > data/cpython/c-macros.txt
