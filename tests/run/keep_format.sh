#!/bin/sh
# Makes the kept files of a format anew from their jobs. format_N.h5 and each format_N_NAME_killed.h5 are killed inside
# their last order; every other format_N_NAME.h5 is finished and has its export beside it. BUILD must write that format,
# and have the targets lcse and tests/run/faulty_run.
#
#   tests/run/keep_format.sh BUILD N
set -eu
build=$(realpath "$1")
name=format_$2
cd "$(dirname "$0")"
kept=$PWD
scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT
cp "$name"*.yaml simulated_heat.csv "$scratch"
cp ../../jobs/cs2cubr4_simulated.csv "$scratch/chi.csv"
cd "$scratch"

for job in "$name"*.yaml; do
  file=${job%.yaml}.h5
  case $job in
  "$name.yaml" | *_killed.yaml)
    sed 's/: 6/: 5/g' "$job" >lower.yaml
    "$build/lcse" run lower.yaml --output "$file" --quiet
    "$build/tests/run/faulty_run" real "$job" kill embed 0 || test $? -eq 137
    ;;
  *)
    "$build/lcse" run "$job" --quiet >/dev/null
    "$build/lcse" export "$file" --format json >"${job%.yaml}.json"
    ;;
  esac
done
cp "$name"*.h5 "$name"*.json "$kept"
