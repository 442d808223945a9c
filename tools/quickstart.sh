#!/usr/bin/env bash
# Installs what is needed, builds build/lcse, and runs the paper's job. The results go to the current directory.
set -euo pipefail
root=$(dirname "$0")/..

"$root/tools/install-deps.sh"
[[ -f $root/build/build.ninja ]] || meson setup "$root/build" "$root"
meson compile -C "$root/build" ./lcse:executable
"$root/build/lcse" run "$root/jobs/paper.yaml"
