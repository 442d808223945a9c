#!/usr/bin/env bash
# Installs what is needed, then runs the tests, the linters and a quick pass under ASan and UBSan.
# Usage: tools/test.sh [tests] [lint] [sanitizers]     (default: all three)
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

# configure FOLDER [OPTION...]
configure() { [[ -f $1/build.ninja ]] || meson setup "$@"; }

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

# Files that no target builds, such as the fuzz targets, get the flags of the most similar file.
tidy() { for_files '*.cpp' -n 1 -P "$(nproc)" clang-tidy -p build --quiet 2> >(grep -v ' generated\.$' >&2); }

run_tests() {
  echo "== tests"
  run_suites build
}

run_lint() {
  check clang-format for_files '*.[ch]pp' clang-format --dry-run --Werror
  check flake8 for_files '*.py' flake8 --max-line-length 120
  check mypy mypy --strict tools
  check shellcheck for_files '*.sh' shellcheck .ci/run
  check clang-tidy tidy
}

# Unoptimised, since compiling takes longer than these suites: the parsers, the arithmetic and small whole jobs.
run_sanitizers() {
  echo "== AddressSanitizer and UndefinedBehaviorSanitizer"
  configure build-sanitize --buildtype=plain -Db_sanitize=address,undefined \
    -Dcpp_args='-g1 -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS'
  run_suites build-sanitize support lattice measurements export commands
}

(($# > 0)) || set -- tests lint sanitizers
for part; do
  if [[ ! $part =~ ^(tests|lint|sanitizers)$ ]]; then
    echo "test.sh: unknown part '$part'; name tests, lint or sanitizers" >&2
    exit 2
  fi
done

tools/install-deps.sh test
configure build
for part; do "run_$part"; done
echo "$passed passed, $failed failed"
((failed == 0))
