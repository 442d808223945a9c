#!/bin/sh
# Makes format_1.h5 anew: a run that was killed inside its last order. Only for a format that is not yet released.
#
#   tests/run/keep_format.sh BUILD
set -eu
ninja -C "$1" lcse tests/run/faulty_run
build=$(realpath "$1")
cd "$(dirname "$0")"
rm -f format_1.h5
sed 's/: 6/: 5/g' format_1.yaml >lower.yaml
"$build/lcse" run lower.yaml --output format_1.h5 --quiet
"$build/tests/run/faulty_run" real format_1.yaml kill embed 0 || test $? -eq 137
rm lower.yaml format_1.h5.lock
"$build/lcse" status format_1.h5
