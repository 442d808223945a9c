#!/usr/bin/env python3
"""Prints how many test cases passed and how many failed, from the testlog.json of `meson test`."""
import json
import re
import sys
from pathlib import Path


def numbers(pattern: str, text: str) -> int:
    return sum(int(number) for number in re.findall(pattern, text, re.MULTILINE))


def count(output: str, succeeded: bool) -> tuple[int, int]:
    """Reads the summary of Catch2 or unittest. A program that has none, or crashed, counts as one case."""
    total = (numbers(r"^All tests passed \(.* in (\d+) test cases?\)", output)
             + numbers(r"^test cases: +(\d+)", output) + numbers(r"^Ran (\d+) tests? in", output))
    failed = (numbers(r"^test cases:.*\| +(\d+) failed(?! as)", output)
              + numbers(r"^FAILED \(failures=(\d+)", output) + numbers(r"^FAILED \(.*errors=(\d+)", output))
    failed = 0 if succeeded else max(failed, 1)
    skipped = numbers(r"^(?:OK|FAILED) \(.*skipped=(\d+)", output)
    return max(max(total, 1) - failed - skipped, 0), failed


def main() -> None:
    programs = [json.loads(line) for line in Path(sys.argv[1]).read_text(encoding="utf-8").splitlines()]
    counts = [count(program["stdout"] + "\n" + program.get("stderr", ""), program["result"] == "OK")
              for program in programs if program["result"] != "SKIP"]
    print(sum(passed for passed, _ in counts), sum(failed for _, failed in counts))


if __name__ == "__main__":
    main()
