#!/usr/bin/env python3
"""Compares the errors of clusters with the series, on models that played no part in choosing their constants.

A point counts if the series is trusted there and has less than a third of the clusters' error. It takes a minute.
"""
import argparse
import json
import subprocess
import tempfile
from pathlib import Path
from typing import Any

XXZ = "couplings: {J1: {xx: J, yy: J, zz: Jz}}"
# The model, the order of its series, the sites of its largest cluster, and its couplings.
MODELS = [
    ("lattice: j1j2-square", 10, 6, ["J1=1,J2=0.5", "J1=-1,J2=0.3"]),
    ("lattice: j1j2-chain", 12, 8, ["J1=1,J2=0.4", "J1=-1,J2=0.5"]),
    ("lattice: shastry-sutherland", 10, 6, ["J1=0.6,J2=1"]),
    ("lattice: breathing-kagome", 10, 7, ["J1=1,J2=0.5"]),
    ("lattice: bcc", 10, 6, ["J1=1", "J1=-1"]),
    ("lattice: square, spin: 1", 10, 5, ["J1=1"]),
    (f"lattice: honeycomb, {XXZ}", 10, 8, ["J=1,Jz=0", "J=0.3,Jz=1"]),
    ("lattice: chain, spin: 1, single_ion: D", 10, 5, ["J1=1,D=1", "J1=-1,D=-0.5"]),
]
TEMPERATURES = ",".join(f"{0.3 * 1.15 ** n:.3f}" for n in range(26))


def deviations(program: Path, folder: str, options: str) -> list[tuple[float, bool]]:
    """Each in units of its error, and whether it is trusted."""
    def points(method: str) -> Any:
        line = f"eval {options} --temperature {TEMPERATURES} --method {method} --format json --threads 1"
        output = subprocess.run([program, *line.split()], cwd=folder, check=True, capture_output=True).stdout
        return json.loads(output)["points"]
    return [(abs(one["value"] - truth["value"]) / one["spread"], one["trusted"])
            for one, truth in zip(points("clusters"), points("series"))
            if truth["trusted"] and one["spread"] > max(3 * truth["spread"], 1e-5 * abs(truth["value"]))]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path)
    program = parser.parse_args().program.resolve()
    found = []
    for model, order, sites, all_couplings in MODELS:
        with tempfile.TemporaryDirectory() as folder:
            series = f"{{free_energy: {order}, susceptibility: {order}, clusters: {sites}}}"
            Path(folder, "job.yaml").write_text(f"{{{model}, series: {series}}}")
            subprocess.run([program, "run", "job.yaml", "--quiet", "--threads", "1"], cwd=folder, check=True)
            for couplings in all_couplings:
                for quantity in ("energy", "specific_heat", "susceptibility"):
                    found += deviations(program, folder, f"--couplings {couplings} --quantity {quantity}")
    for name, wanted in (("trusted", True), ("flagged", False)):
        sizes = [size for size, trusted in found if trusted == wanted]
        shares = [f"{100 * sum(size <= errors for size in sizes) / len(sizes):.0f} %" for errors in (1, 2)]
        print(f"{len(sizes)} {name} points: {shares[0]} within one error, {shares[1]} within two, "
              f"and the worst at {max(sizes):.1f}")


if __name__ == "__main__":
    main()
