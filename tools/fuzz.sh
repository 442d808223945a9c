#!/usr/bin/env bash
# Fuzzes the parsers with libFuzzer under ASan and UBSan, one after another.
# Usage: tools/fuzz.sh [SECONDS] [table] [magnetometer] [workbook] [alps] [job] [structure]   (default: 600 s for each)
# The corpus grows in build-fuzz/corpus, and a finding is saved in build-fuzz/findings. Once it is mended, add it to
# tests/fuzz/seeds, which the tests replay.
set -euo pipefail
cd "$(dirname "$0")/.."

seconds=600
if [[ ${1:-} =~ ^[0-9]+$ ]]; then
  seconds=$1
  shift
fi
(($# > 0)) || set -- table magnetometer workbook alps job structure
for target; do
  if [[ -z $target || ! -d tests/fuzz/seeds/$target ]]; then
    echo "fuzz.sh: unknown target '$target'; name table, magnetometer, workbook, alps, job or structure" >&2
    exit 2
  fi
done

tools/install-deps.sh fuzz
[[ -f build-fuzz/build.ninja ]] ||
  CC=clang CXX=${CXX:-clang++} meson setup build-fuzz --buildtype=plain -Db_sanitize=address,undefined -Db_lundef=false \
    -Dcpp_args='-O1 -gline-tables-only -fsanitize=fuzzer-no-link -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS'

for target; do
  corpus=build-fuzz/corpus/$target
  mkdir -p "$corpus" build-fuzz/findings
  [[ $target != job ]] || cp jobs/*.yaml "$corpus"
  [[ $target != alps ]] || cp tests/lattice/library.xml "$corpus"
  ninja -C build-fuzz "tests/fuzz/fuzz_$target"
  "build-fuzz/tests/fuzz/fuzz_$target" "$corpus" "tests/fuzz/seeds/$target" -max_total_time="$seconds" -max_len=2048 \
    -timeout=60 -artifact_prefix="build-fuzz/findings/$target-" -print_final_stats=1
done
