#!/usr/bin/env bash
# Installs what is needed, then runs the tests, the linters and a quick pass under ASan and UBSan.
# Usage: tools/test.sh [tests] [lint] [sanitizers] [long] [asan] [tsan]     (default: the first three)
# `long` runs the test cases that are too slow for CI.
# `asan` runs every suite under ASan and UBSan, and `tsan` those with threads under ThreadSanitizer.
# The last line counts each test case and each linter.
set -euo pipefail
cd "$(dirname "$0")/.."

passed=0
failed=0

check() {
  echo "== $1"
  shift
  if "$@"; then ((++passed)); else ((++failed)); fi
}

# configure FOLDER [OPTION...]: also an existing folder, which has no tests if it was set up before their packages came.
configure() {
  local again=()
  [[ ! -f $1/build.ninja ]] || again=(--reconfigure)
  meson setup "${again[@]}" "$@" >/dev/null || { cat "$1/meson-logs/meson-log.txt" && false; }
}

# run_suites FOLDER [ARGUMENT...]: builds and runs test programs, and adds up their cases.
run_suites() {
  local log=$1/meson-logs/testlog.json status=0 good=0 bad=0
  rm -f "$log"
  meson test --print-errorlogs -C "$@" || status=$?
  [[ ! -f $log ]] || read -r good bad < <(python3 tools/count_tests.py "$log")
  ((status == 0 || bad > 0)) || bad=1 # the build failed
  passed=$((passed + good))
  failed=$((failed + bad))
}

# for_files PATTERN COMMAND...: runs the command on all our files of that name.
for_files() { find src tests tools -name "$1" -print0 | xargs -0 "${@:2}"; }

# configure_sanitizer FOLDER SANITIZERS OPTIMIZATION
configure_sanitizer() {
  configure "$1" --buildtype=plain -Db_sanitize="$2" -Doptimization="$3" \
    -Dwarning_level=0 -Dcpp_args='-g1 -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS'
}

# On whole folders, as they are compiled, since clang-tidy spends most of its time in the headers of libraries.
tidy() {
  configure_sanitizer build-sanitize address,undefined 0
  python3 -c 'import json, sys; print(*(unit["file"] for unit in json.load(sys.stdin)))' \
    <build-sanitize/compile_commands.json |
    (cd build-sanitize && xargs -n 1 -P "$(nproc)" clang-tidy -p . --quiet) 2> >(grep -v ' generated\.$' >&2)
}

# Two headers that define one name break the rule of one definition, which no single file's compilation shows.
headers() {
  configure_sanitizer build-sanitize address,undefined 0
  python3 tools/check_headers.py build-sanitize
}

run_tests() {
  echo "== tests"
  configure build -Dtests=enabled
  run_suites build
}

run_long() {
  echo "== long tests"
  configure build -Dtests=enabled
  local suites
  mapfile -t suites < <(grep -rlF '[.long]' tests | cut -d/ -f2 | sort -u)
  run_suites build --timeout-multiplier 4 --test-args '[long]' "${suites[@]}"
}

run_lint() {
  check clang-format for_files '*.[ch]pp' clang-format --dry-run --Werror
  check flake8 for_files '*.py' flake8 --max-line-length 120
  check mypy mypy --strict tools src/formats/export/module.py
  check shellcheck for_files '*.sh' shellcheck .ci/run
  check layers python3 tools/check_layers.py
  check headers headers
  check clang-tidy tidy
}

# Unoptimised, since compiling takes longer than these suites: the parsers, the arithmetic and small whole jobs.
run_sanitizers() {
  echo "== AddressSanitizer and UndefinedBehaviorSanitizer"
  configure_sanitizer build-sanitize address,undefined 0
  run_suites build-sanitize support lattice measurements export small_job_commands
}

run_asan() {
  echo "== AddressSanitizer and UndefinedBehaviorSanitizer, all suites"
  configure_sanitizer build-asan address,undefined 1
  run_suites build-asan --timeout-multiplier 3
}

run_tsan() {
  echo "== ThreadSanitizer"
  configure_sanitizer build-tsan thread 0
  TSAN_OPTIONS=halt_on_error=1 run_suites build-tsan --timeout-multiplier 3 run run_faults run_ranks small_job_commands
}

(($# > 0)) || set -- tests lint sanitizers
for part; do
  if [[ ! $part =~ ^(tests|lint|sanitizers|long|asan|tsan)$ ]]; then
    echo "test.sh: unknown part '$part'; name tests, lint, sanitizers, long, asan or tsan" >&2
    exit 2
  fi
done

tools/install-deps.sh test
for part; do "run_$part"; done
echo "$passed passed, $failed failed"
((failed == 0))
