#!/usr/bin/env python3
"""Prints tests/data/scattering_references.csv: S(k) and chi(k) that owe nothing to a series.

    tools/scattering_references.py LCSE MONTE_CARLO [NAME ...]

Lattices are simulated with tools/monte_carlo.cpp, and rings of a few spins are diagonalised. lcse only lists the sites
and bonds. Needs numpy, and about two minutes.
"""
import csv
import itertools
import json
import subprocess
import sys
import tempfile
from fractions import Fraction
from pathlib import Path
from typing import Any, Iterator, NamedTuple

import numpy as np

POINTS = 48
CLASSICAL = "1000"


class Case(NamedTuple):
    """Classical spins have their temperatures in units of S(S+1). `cells` is the side of the simulated box."""
    name: str
    role: str  # whether the rule was chosen on it ("tuned") or not ("held out")
    lattice: str
    spin: str
    order: int
    couplings: dict[str, float]
    temperatures: list[float]
    cells: int = 0


def ring(spins: list[str], steps: list[int]) -> str:
    """A finite lattice: sites in a row, each joined to those so many steps on, and round the end."""
    sites = ", ".join(f"S{i}: {{position: [{i}], spin: {spin}}}" for i, spin in enumerate(spins))
    bonds = ", ".join(f"{{coupling: J{n + 1}, from: S{i}, to: S{(i + step) % len(spins)}}}"
                      for n, step in enumerate(steps) for i in range(len(spins)))
    return f"{{sites: {{{sites}}}, bonds: [{bonds}]}}"


SPINEL = ("{vectors: [[0, 1/2, 1/2], [1/2, 0, 1/2], [1/2, 1/2, 0]], shells: 2, "
          "sites: {A: [0, 0, 0], B: [1/2, 0, 0], C: [0, 1/2, 0], D: [0, 0, 1/2]}}")
UNLIKE_KAGOME = ("{vectors: [[1, 0], [1/2, sqrt(3)/2]], shells: 1, "
                 "sites: {A: {position: [0, 0], spin: 700}, B: [1/2, 0], C: [0, 1/2]}}")
ONE = {"J1": 1.0}
CASES = [
    Case("pyrochlore", "tuned", "pyrochlore", CLASSICAL, 10, ONE, [0.3, 0.14, 0.05], 6),
    Case("kagome", "tuned", "kagome", CLASSICAL, 10, ONE, [0.2, 0.1], 18),
    Case("j1j2_square", "tuned", "j1j2-square", CLASSICAL, 10, {"J1": 1, "J2": 0.4}, [0.45, 0.3], 24),
    Case("cubic", "tuned", "simple-cubic", CLASSICAL, 10, ONE, [1.6], 12),
    Case("triangular", "tuned", "triangular", CLASSICAL, 10, ONE, [0.6, 0.4], 30),
    Case("chain_half", "tuned", "chain", "1/2", 12, ONE, [0.3, 0.2], 48),
    Case("square_half", "tuned", "square", "1/2", 12, ONE, [0.4, 0.3], 20),
    Case("ring_one", "tuned", ring(["1"] * 8, [1]), "1", 12, ONE, [0.8, 0.5, 0.3]),
    Case("honeycomb", "tuned", "honeycomb", CLASSICAL, 10, ONE, [0.5, 0.35], 20),
    Case("checkerboard", "tuned", "checkerboard", CLASSICAL, 10, {"J1": 1, "J2": 0.8}, [0.3, 0.2], 16),
    Case("fcc", "tuned", "fcc", CLASSICAL, 8, ONE, [0.8, 0.55], 10),
    Case("spinel", "tuned", SPINEL, CLASSICAL, 8, {"J1": 1, "J2": 0.08}, [0.3], 6),
    Case("j1j2_chain", "tuned", "j1j2-chain", CLASSICAL, 10, {"J1": -1, "J2": 0.6}, [0.3, 0.15], 96),
    Case("sawtooth", "tuned", "sawtooth", CLASSICAL, 10, {"J1": 0.6, "J2": 1}, [0.25, 0.1], 48),
    Case("unlike_kagome", "tuned", UNLIKE_KAGOME, CLASSICAL, 8, ONE, [0.25, 0.12], 16),
    Case("ladder_half", "tuned", "ladder", "1/2", 12, {"J1": 1, "J2": 1}, [0.45, 0.3], 32),
    Case("honeycomb_half", "tuned", "honeycomb", "1/2", 12, ONE, [0.4, 0.3], 12),
    Case("ring_three_halves", "tuned", ring(["3/2"] * 6, [1]), "3/2", 12, ONE, [1.5, 0.9, 0.5]),
    Case("zigzag_one", "tuned", ring(["1"] * 8, [1, 2]), "1", 10, {"J1": 1, "J2": 0.6}, [1, 0.6, 0.4]),
    Case("octahedron", "tuned", ring(["3/2"] * 6, [1, 2]), "3/2", 10, {"J1": 1, "J2": 1}, [1.5, 0.9, 0.5]),
    Case("ferrimagnet", "tuned", ring(["1/2", "1"] * 4, [1]), "1/2", 10, ONE, [0.6, 0.4, 0.25]),
    Case("triangular_half", "tuned", ring(["1/2"] * 12, [1, 3, 4]), "1/2", 9, {"J1": 1, "J2": 1, "J3": 1},
         [0.7, 0.45]),
    Case("diamond", "held out", "diamond", CLASSICAL, 10, ONE, [1.05, 0.9], 8),
    Case("bcc_ferromagnet", "held out", "bcc", CLASSICAL, 8, {"J1": -1}, [2.6, 2.25], 12),
    Case("breathing_kagome", "held out", "breathing-kagome", CLASSICAL, 10, {"J1": 1, "J2": 0.4}, [0.2, 0.08], 16),
    Case("coupled_chains", "held out", "anisotropic-triangular", CLASSICAL, 9, {"J1": 0.4, "J2": 1}, [0.35, 0.22], 24),
    Case("shastry_sutherland", "held out", "shastry-sutherland", CLASSICAL, 9, {"J1": 0.6, "J2": 1}, [0.35, 0.22], 12),
    Case("spinel_three", "held out", SPINEL.replace("shells: 2", "shells: 3"), CLASSICAL, 6,
         {"J1": 1, "J2": 0.08, "J3": 0.06}, [0.3, 0.18], 6),
    Case("alternating_half", "held out", "alternating-chain", "1/2", 12, {"J1": 1, "J2": 0.7}, [0.3, 0.2], 24),
    Case("bilayer_half", "held out", "bilayer", "1/2", 10, {"J1": 0.4, "J2": 1}, [0.4, 0.25], 10),
    Case("cubic_half", "held out", "simple-cubic", "1/2", 10, ONE, [1.1], 10),
    Case("frustrated_one", "held out", ring(["1"] * 7, [1, 2]), "1", 10, {"J1": 1, "J2": 0.3}, [0.8, 0.5]),
    Case("ferromagnet_one", "held out", ring(["1"] * 7, [1]), "1", 10, {"J1": -1}, [0.7, 0.4]),
    Case("pentagon", "held out", ring(["3/2"] * 5, [1, 2]), "3/2", 10, {"J1": 1, "J2": 0.2}, [1.2, 0.7]),
    Case("one_and_three_halves", "held out", ring(["1", "3/2"] * 3, [1]), "1", 10, ONE, [1, 0.6]),
]
Row = tuple[str, float, list[str], Any]  # the quantity, the temperature, the wave vectors and the values


def job_of(case: Case, series: str) -> str:
    return f"{{lattice: {case.lattice}, spin: {case.spin}, series: {{{series}}}}}"


def lattice_of(case: Case, lcse: str) -> Any:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "job.yaml").write_text(job_of(case, "structure_factor: 1"), encoding="utf-8")
        subprocess.run([lcse, "run", "job.yaml"], cwd=folder, check=True, capture_output=True)
        lattice = json.loads(subprocess.check_output([lcse, "export", "job.h5", "--format", "json"], cwd=folder))
    names = [site["name"] for site in lattice["lattice"]["sites"]]
    for bond in lattice["lattice"]["bonds"]:
        bond.update({"from": names.index(bond["from"]), "to": names.index(bond["to"]),
                     "J": case.couplings[bond["coupling"]] * float(Fraction(bond["ratio"]))})
    for site in lattice["lattice"]["sites"]:
        site["spin"] = float(Fraction(site.get("spin", case.spin)))
    return lattice["lattice"]


def point_group(lattice: Any, positions: Any) -> Any:
    """The integer matrices that leave the S(k) of mean-field theory as it is, at a few random wave vectors."""
    dimension, count = len(lattice["vectors"]), len(positions)
    matrices = np.array(list(itertools.product((-1, 0, 1), repeat=dimension ** 2))).reshape(-1, dimension, dimension)
    k = np.vstack([np.eye(dimension)[None], matrices]) @ np.random.default_rng(1).random((dimension, 3))
    inverse = np.zeros((len(k), 3, count, count), complex) + 10 * np.eye(count)
    for bond in lattice["bonds"]:
        step = bond["cell"] + positions[bond["to"], :dimension] - positions[bond["from"], :dimension]
        inverse[:, :, bond["from"], bond["to"]] += bond["J"] * np.exp(2j * np.pi * step @ k)
    lengths = np.array([site["spin"] for site in lattice["sites"]])
    values = (np.linalg.inv(inverse + inverse.conj().swapaxes(2, 3)) @ lengths @ lengths).real
    return matrices[np.isclose(values[1:], values[0], rtol=1e-10, atol=0).all(1)]


def simulated(case: Case, lattice: Any, program: str) -> Iterator[Row]:
    """At random wave vectors of the box, from two zones along each axis if the cell has several sites."""
    side, vectors = case.cells, np.array(lattice["vectors"])
    dimension, count = len(vectors), len(lattice["sites"])
    classical = case.spin == CLASSICAL
    lengths = np.array([np.sqrt(site["spin"] * (site["spin"] + 1)) if classical else 1 for site in lattice["sites"]])
    unit = 1000 * 1001 if classical else 1
    box, sites = (side,) * dimension, count * side ** dimension
    bonds = [f"{np.ravel_multi_index(cell, box) * count + bond['from']} "
             f"{np.ravel_multi_index(tuple(np.add(cell, bond['cell']) % side), box) * count + bond['to']} "
             f"{bond['J'] * lengths[bond['from']] * lengths[bond['to']] / unit}"
             for cell in np.ndindex(*box) for bond in lattice["bonds"]]
    # Across a ladder, lcse counts in 2 pi over the unit of length.
    basis = np.vstack([vectors, np.eye(vectors.shape[1])[dimension:]])
    positions = np.array([site["position"] for site in lattice["sites"]]) @ np.linalg.inv(basis)
    ranges = [range(side * min(count, 2))] * dimension + [range(0, side, side // 2)] * (len(basis) - dimension)
    steps = np.array(list(itertools.product(*ranges)))
    steps = steps[np.sort(np.random.default_rng(1).permutation(len(steps))[:POINTS])]
    images = np.array([np.hstack([steps[:, :dimension] @ matrix.T, steps[:, dimension:]])
                       for matrix in point_group(lattice, positions)])
    phases = np.exp(-2j * np.pi * images @ positions.T / side) * lengths
    places = np.ravel_multi_index(tuple(images[..., axis] % side for axis in range(dimension)), box)
    samples = (40000, 10000, 3000)[dimension - 1]
    for temperature in case.temperatures:
        output = subprocess.run([program, "classical" if classical else "quantum", str(temperature), str(samples)],
                                input="\n".join([f"{sites} {len(bonds)}", *bonds]).encode(), capture_output=True,
                                check=True).stdout
        spins = np.frombuffer(output, np.float32).reshape(samples, sites + 1)[:, 1:].reshape(samples, *box, count)
        waves = np.fft.fftn(spins, axes=range(1, dimension + 1)).reshape(samples, -1, count)
        matrices = np.einsum("ski,skj->kij", waves, waves.conj())[places] / samples / sites
        values = np.einsum("gki,gkij,gkj->k", phases, matrices, phases.conj()).real / len(images)
        yield ("structure_factor", temperature * unit,
               [",".join(str(Fraction(int(n), side)) for n in step) for step in steps], values)


def diagonalised(case: Case, lattice: Any) -> Iterator[Row]:
    """S(k) is the Boltzmann mean of |<n|Sz_k|m>|^2 summed over n; chi(k) weighs it with (w_m - w_n) / (E_n - E_m)."""
    spins = np.array([site["spin"] for site in lattice["sites"]])
    states = np.array(list(itertools.product(*(np.arange(-spin, spin + 1) for spin in spins))))
    numbers = range(len(spins) // 2 + 1)
    betas = 1 / np.array(case.temperatures)
    partition, sums = np.zeros(len(betas)), np.zeros((2, len(betas), len(numbers)))
    for total in np.arange(spins.sum() % 1, spins.sum() + 1):
        basis = states[states.sum(1) == total]
        index = {tuple(state): i for i, state in enumerate(basis)}
        matrix = np.zeros((len(basis), len(basis)))
        for (i, state), bond in itertools.product(enumerate(basis), lattice["bonds"]):
            a, b, moved = bond["from"], bond["to"], state.copy()
            matrix[i, i] += bond["J"] * state[a] * state[b] / 2
            moved[[a, b]] += 1, -1
            if tuple(moved) in index:
                matrix[index[tuple(moved)], i] += bond["J"] / 2 * np.sqrt(
                    (spins[[a, b]] * (spins[[a, b]] + 1) - state[[a, b]] * moved[[a, b]]).prod())
        energies, vectors = np.linalg.eigh(matrix + matrix.T)
        weights = np.exp(-np.outer(betas, energies)) * (2 if total else 1)
        partition += weights.sum(1)
        gaps = np.subtract.outer(energies, energies) + 1e-100
        for number in numbers:
            sz = basis @ np.exp(2j * np.pi * number * np.arange(len(spins)) / len(spins))
            squares = sum((vectors.T * part @ vectors) ** 2 for part in (sz.real, sz.imag)) / len(spins)
            for t, beta in enumerate(betas):
                kubo = -np.expm1(-beta * gaps) / gaps
                sums[:, t, number] += squares.sum(0) @ weights[t], (kubo * squares).sum(0) @ weights[t]
    for quantity, by_temperature in zip(("structure_factor", "static_susceptibility"), sums):
        for temperature, values, states_sum in zip(case.temperatures, by_temperature, partition):
            yield quantity, temperature, [str(Fraction(n, len(spins))) for n in numbers], values / states_sum


def main() -> None:
    lcse, monte_carlo = (str(Path(name).resolve()) for name in sys.argv[1:3])
    print("# Simulated, by tools/scattering_references.py build/lcse monte_carlo.\n"
          "# Monte Carlo has a noise of about 0.5 %, and the rings are exact. Spin 1000 stands for classical spins.\n"
          "# Wave vectors are in reciprocal lattice units.")
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(["name", "role", "job", "couplings", "quantity", "temperature", "k", "values"])
    for case in CASES:
        if case.name not in (sys.argv[3:] or [case.name]):
            continue
        lattice = lattice_of(case, lcse)
        quantities = ["structure_factor"] + ["static_susceptibility"] * (case.cells == 0)
        job = job_of(case, ", ".join(f"{quantity}: {case.order}" for quantity in quantities))
        for quantity, temperature, places, values in (
                simulated(case, lattice, monte_carlo) if case.cells else diagonalised(case, lattice)):
            writer.writerow([case.name, case.role, job, ",".join(f"{n}={v:g}" for n, v in case.couplings.items()),
                             quantity, f"{temperature:.7g}", " ".join(places), " ".join(f"{v:.5g}" for v in values)])
            job = ""  # it stands in the first row of each case
            sys.stdout.flush()


if __name__ == "__main__":
    main()
