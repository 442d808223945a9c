#!/usr/bin/env python3
"""Runs a job for a built-in lattice, and adds its coefficients beyond the published ones to docs/new_coefficients.csv.

The results file goes to the current directory. If the run is stopped, the same command resumes it, and a file beside
the results keeps the CPU time so far. Nothing is added, and the status is 1, if a coefficient differs from a known one
or breaks the congruence of docs/new-coefficients.md.

With --trace-loops the job has another split between traces and multigraphs, and confirms the rows that it repeats.
"""
import argparse
import csv
import math
import re
import resource
import signal
import subprocess
import sys
from pathlib import Path

from compare_published import SERIES, integer_form, published, read_results, read_rows

RECORDS = Path(__file__).resolve().parent.parent / "docs" / "new_coefficients.csv"
JOBS = RECORDS.parent.parent / "jobs"
COLUMNS = ["lattice", "series", "n", "a", "job", "cpu_seconds", "check"]


def run(program: Path, job: Path, results: Path, flags: list[str]) -> float:
    """Runs the job to its end, and returns the CPU seconds of all attempts."""
    clock = results.with_suffix(".seconds")
    if results.exists() and not clock.exists():
        sys.exit(f"{results} was not made by this script, so its time is unknown; move it away")
    seconds = float(clock.read_text()) if results.exists() else 0.0
    with subprocess.Popen([program.resolve(), "run", job, "--output", results, *flags]) as process:
        for stop in (signal.SIGINT, signal.SIGTERM):
            signal.signal(stop, lambda *_: None)  # the program gets them too, and saves its work first
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    seconds += usage.ru_utime + usage.ru_stime
    clock.write_text(f"{seconds}\n")
    if process.returncode != 0:
        sys.exit(process.returncode)
    return seconds


def breaks_congruence(cumulants: dict[int, int], series: dict[int, int], n: int) -> bool:
    """An integer matrix has Tr H^n = Tr H^(n/p) modulo the highest power of the prime p that divides n.

    That holds in each sector of Sz. On a torus with 1 site modulo n, Tr H^n is term n of Z, and Tr H^n Sz^2 that of
    Z chi, up to powers of 2. `series` is chi, or empty for Z itself.
    """
    moments = [1]
    for m in range(1, n + 1):
        moments.append(sum(math.comb(m - 1, k - 1) * cumulants[k] * moments[m - k] for k in range(1, m + 1)))
    traces = [moments[m] + sum(math.comb(m, k) * series.get(k, 0) * moments[m - k] for k in range(1, m + 1))
              for m in range(n + 1)]
    primes = [p for p in range(3, n + 1) if n % p == 0 and all(p % q for q in range(2, p))]
    return any((traces[n] - traces[n // p]) % math.gcd(n, p ** n) for p in primes)


def usual_loops(job: Path) -> int:
    """The split that a job has by itself, as in src/routes/one_coupling/split.cpp."""
    orders = dict(re.findall(r"(free_energy|susceptibility): *(\d+)", job.read_text()))
    return int(orders["susceptibility"]) // 3 if "susceptibility" in orders else int(orders["free_energy"]) // 3 + 1


def with_split(job: Path, loops: int) -> Path:
    """A copy in the current directory, whose results file is a new one."""
    copy = Path(f"{job.stem}_loops{loops}.yaml")
    copy.write_text(f"{job.read_text()}trace_loops: {loops}\n")
    return copy


def confirm(row: dict[str, str], loops: int) -> None:
    """Traces take at most 16 spins, which overrules a lower number of loops."""
    first = usual_loops(JOBS / row["job"])
    if max(loops, int(row["n"]) - 16) != first:
        add_check(row, f"second run split at {loops} loops (first at {first})")


def add_check(row: dict[str, str], check: str) -> None:
    checks = [old for old in row["check"].split("; ") if old not in ("unchecked", check)]
    row["check"] = "; ".join([*checks, check])


def write(rows: list[dict[str, str]]) -> None:
    comments = [line for line in RECORDS.read_text().splitlines(keepends=True) if line.startswith("#")]
    with RECORDS.open("w") as file:
        file.writelines(comments)
        writer = csv.DictWriter(file, COLUMNS, lineterminator="\n")
        writer.writeheader()
        writer.writerows(sorted(rows, key=lambda row: (row["lattice"], row["series"] == "chi", int(row["n"]))))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--route", help="how this run differs; noted as a check of the rows that it repeats")
    parser.add_argument("--trace-loops", type=int, metavar="N", help="leave the graphs with more loops to traces")
    parser.add_argument("program", type=Path, help="such as build/lcse")
    parser.add_argument("job", type=Path, help="such as jobs/record_bcc.yaml")
    parser.add_argument("flags", nargs=argparse.REMAINDER, help="for lcse run")
    arguments = parser.parse_args()
    named = re.search(r"^lattice: *([\w-]+)", arguments.job.read_text(), re.MULTILINE)
    if not named or "free_energy:" not in arguments.job.read_text() or not published(named[1], "lnZ"):
        parser.error(f"{arguments.job} must ask for the free energy of a lattice in tests/data/published_series.csv")
    lattice = named[1]
    job = with_split(arguments.job, arguments.trace_loops) if arguments.trace_loops else arguments.job
    path = Path(job.with_suffix(".h5").name)
    seconds = run(arguments.program, job, path, arguments.flags)
    results = read_results(arguments.program, path)
    rows = read_rows(RECORDS)
    known: dict[str, dict[int, int]] = {}
    for name, (key, factor) in SERIES.items():
        recorded = {int(row["n"]): row for row in rows if (row["lattice"], row["series"]) == (lattice, name)}
        known[name] = {order: int(row["a"]) for order, row in recorded.items()} | published(lattice, name)
        for order, value in integer_form(results[key], [1], factor).items() if key in results else []:
            is_new = order not in known[name]
            if known[name].setdefault(order, int(value)) != value:
                sys.exit(f"{lattice} {name}: order {order} is {value}, and should be {known[name][order]}")
            if breaks_congruence(known["lnZ"], known.get("chi", {}), order):
                sys.exit(f"{lattice} {name}: order {order} is {value}, which breaks the congruence")
            print(f"{lattice} {name} {order}: {value} {'is new' if is_new else 'agrees'}")
            if is_new:
                modulus = order // (order & -order)
                check = f"congruence modulo {modulus}" if modulus > 1 else "unchecked"
                cells = [lattice, name, order, value, arguments.job.name, round(seconds), check]
                rows.append(dict(zip(COLUMNS, map(str, cells), strict=True)))
            elif arguments.trace_loops and order in recorded:
                confirm(recorded[order], arguments.trace_loops)
            elif arguments.route and order in recorded:
                add_check(recorded[order], arguments.route)
    write(rows)
    return 0


if __name__ == "__main__":
    sys.exit(main())
