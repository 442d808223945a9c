#!/usr/bin/env python3
"""Checks that each folder of src/ includes only itself and those before it in src/meson.build, that the mathematics
uses no library of files, ranks or options, and that docs/architecture.md lists the same folders in the same order."""
import re
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
LAST_OF_MATHEMATICS = "fit"
FOREIGN = re.compile(r"#include <(mpi|hdf5|yaml-cpp|boost/mpi|boost/program_options)")


def listed_folders() -> list[str]:
    text = (ROOT / "src/meson.build").read_text(encoding="utf-8")
    return [*re.findall(r"'(.+?)'", text.partition("folders = [")[2].partition("]")[0]), "cli"]


def faults(folders: list[str]) -> list[str]:
    def layer(path: str) -> int:
        return next((i for i, folder in enumerate(folders) if path.startswith(folder + "/")), len(folders))

    found = []
    for file in sorted((ROOT / "src").rglob("*.[ch]pp")):
        name = file.relative_to(ROOT / "src").as_posix()
        if layer(name) == len(folders):
            found.append(f"src/{name}: its folder is not listed in src/meson.build")
        for number, line in enumerate(file.read_text(encoding="utf-8").splitlines(), 1):
            included = re.match(r'#include "(.+/.+)"', line)
            if included and layer(included[1]) > layer(name) and (ROOT / "src" / included[1]).exists():
                found.append(f"src/{name}:{number}: {included[1]} lies in a later folder")
            if FOREIGN.match(line) and layer(name) <= folders.index(LAST_OF_MATHEMATICS):
                found.append(f"src/{name}:{number}: the mathematics must not depend on this library")
    drawn = re.findall(r"^\| `([a-z_/]+)/` \|", (ROOT / "docs/architecture.md").read_text(encoding="utf-8"), re.M)
    if drawn != folders[::-1]:
        found.append("docs/architecture.md: its table must list the folders of src/meson.build, last first")
    return found


if __name__ == "__main__":
    sys.exit("\n".join(faults(listed_folders())) or None)
