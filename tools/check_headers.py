#!/usr/bin/env python3
"""Compiles all headers of src/ as one unit, with the flags of a build folder. Usage: check_headers.py BUILD"""
import json
import shlex
import subprocess
import sys
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[1] / "src"


def compile_headers(build: Path) -> int:
    units = json.loads((build / "compile_commands.json").read_text(encoding="utf-8"))
    words = shlex.split(next(unit["command"] for unit in units if unit["output"].startswith("lcse.p/")))
    includes = "".join(f'#include "{header}"\n' for header in sorted(SOURCE.rglob("*.hpp")))
    command = [*words[:words.index("-MD")], "-fsyntax-only", "-x", "c++", "-"]
    return subprocess.run(command, input=includes, encoding="utf-8", cwd=build, check=False).returncode


if __name__ == "__main__":
    sys.exit(compile_headers(Path(sys.argv[1])))
