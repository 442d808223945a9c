#!/bin/sh
# Makes the kept files of a format anew from their jobs: format_N.h5 is killed inside its last order, and each
# format_N_NAME.h5 is finished and has its export beside it. Only for a format that is not yet released.
#
#   tests/run/keep_format.sh BUILD N
set -eu
ninja -C "$1" lcse tests/run/faulty_run
build=$(realpath "$1")
name=format_$2
cd "$(dirname "$0")"
kept=$PWD
scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT
cp "$name"*.yaml "$scratch"
cp ../../jobs/cs2cubr4_simulated.csv "$scratch/chi.csv"
cd "$scratch"

sed 's/: 6/: 5/g' "$name.yaml" >lower.yaml
"$build/lcse" run lower.yaml --output "$name.h5" --quiet
"$build/tests/run/faulty_run" real "$name.yaml" kill embed 0 || test $? -eq 137
for job in "$name"_*.yaml; do
  "$build/lcse" run "$job" --quiet >/dev/null
  "$build/lcse" export "${job%.yaml}.h5" --format json >"${job%.yaml}.json"
done
cp "$name"*.h5 "$name"*.json "$kept"
