#!/usr/bin/env python3
"""Compares a results file with the published series of one lattice, and lists the coefficients that go beyond them.

Exits with status 1 if a coefficient differs.
"""
import argparse
import csv
import json
import math
import subprocess
import sys
from fractions import Fraction
from pathlib import Path
from typing import Any

PUBLISHED = Path(__file__).resolve().parent.parent / "tests" / "data" / "published_series.csv"
SERIES = {"lnZ": ("free_energy", 1), "chi": ("susceptibility", 4)}


def read_rows(path: Path) -> list[dict[str, str]]:
    return list(csv.DictReader(line for line in path.read_text().splitlines() if not line.startswith("#")))


def read_results(program: Path, results: Path) -> Any:
    export = subprocess.run([program.resolve(), "export", results, "--format", "json"], check=True,
                            stdout=subprocess.PIPE)
    return json.loads(export.stdout)


def published(lattice: str, series: str) -> dict[int, int]:
    rows = read_rows(PUBLISHED)
    return {int(row["n"]): int(row["a"]) for row in rows if (row["lattice"], row["series"]) == (lattice, series)}


def integer_form(series: dict[str, Any], couplings: list[int], factor: int) -> dict[int, Fraction]:
    """The coefficients of K^n / n!, with K = -beta J / 4."""
    form = {order: Fraction(0) for order in range(1, series["order"] + 1)}
    for term in series["terms"]:
        if order := sum(term["powers"]):
            monomial = math.prod(value**power for value, power in zip(couplings, term["powers"], strict=True))
            form[order] += Fraction(term["coefficient"]) * monomial * factor * (-4)**order * math.factorial(order)
    return form


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path, help="such as build/lcse")
    parser.add_argument("results", type=Path)
    parser.add_argument("lattice", choices=sorted({row["lattice"] for row in read_rows(PUBLISHED)}))
    parser.add_argument("couplings", nargs="*", type=int, help="in units of J; default: all 1")
    arguments = parser.parse_args()
    results = read_results(arguments.program, arguments.results)
    couplings = arguments.couplings or [1] * len(results["couplings"])
    status = 0
    for name, (key, factor) in SERIES.items():
        known = published(arguments.lattice, name)
        ours = integer_form(results[key], couplings, factor) if key in results else {}
        shared = sorted(known.keys() & ours.keys())
        if differing := [order for order in shared if ours[order] != known[order]]:
            print(f"{arguments.lattice} {name}: differs at orders {differing}")
            status = 1
        elif shared:
            print(f"{arguments.lattice} {name}: agrees to order {shared[-1]}, of {max(known)} published")
        for order in sorted(ours.keys() - known.keys()) if known else []:
            print(f"{arguments.lattice},{name},{order},{ours[order]}")
    return status


if __name__ == "__main__":
    sys.exit(main())
