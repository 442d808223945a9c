#!/usr/bin/env bash
# Installs the Debian packages that are missing for building lcse, and for each purpose named.
# Usage: tools/install-deps.sh [test] [package]
set -euo pipefail
list=$(dirname "$0")/packages.txt

missing=()
for purpose in build "$@"; do
  packages=$(sed -n "s/^$purpose //p" "$list")
  if [[ -z $packages ]]; then
    echo "install-deps.sh: unknown purpose '$purpose'; name test or package" >&2
    exit 2
  fi
  for package in $packages; do
    status=$(dpkg-query --show --showformat='${db:Status-Status} ' "$package" 2>/dev/null || true)
    [[ " $status" == *" installed "* ]] || missing+=("$package")
  done
done
((${#missing[@]} > 0)) || exit 0

as_root=()
((EUID == 0)) || as_root=(sudo)
for tool in apt-get "${as_root[@]}"; do
  if ! command -v "$tool" >/dev/null; then
    echo "install-deps.sh: there is no $tool here to install ${missing[*]}; see docs/install.md" >&2
    exit 1
  fi
done

echo "Installing ${missing[*]}" >&2
apt_get=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -q -o Acquire::Retries=3 -o DPkg::Lock::Timeout=300)
# One unreachable source need not stop us: the install fails by itself if it lacks a list.
"${apt_get[@]}" update || true
"${apt_get[@]}" install --yes --no-install-recommends "${missing[@]}"
