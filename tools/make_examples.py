#!/usr/bin/env python3
"""Writes the simulated data of jobs/examples/, from exact spectra that owe nothing to lcse. Needs numpy."""
from pathlib import Path
from typing import Any

import numpy as np

from exact_rings import Bonds, Ring

FOLDER = Path(__file__).resolve().parent.parent / "jobs" / "examples"
SITES = 14
KELVIN_PER_TESLA = 0.67171381563
EMU_PER_MOLE = 5584.94  # of one Bohr magneton on each spin
GAS_CONSTANT = 8.314462618
NOISE = np.random.default_rng(1)


def write(name: str, about: str, header: str, conditions: list[tuple[float, ...]], values: list[float],
          noise: float) -> None:
    rows = [",".join(f"{number:.5g}" for number in (*row, value * (1 + noise * NOISE.normal())))
            for row, value in zip(conditions, values)]
    (FOLDER / name).write_text("\n".join([f"# Simulated by tools/make_examples.py: {about}", header, *rows]) + "\n")


def boltzmann(energies: Any, temperature: float) -> Any:
    weights = np.exp(-(energies - energies.min()) / temperature)
    return weights / weights.sum()


def ring_states(bonds: Bonds) -> tuple[Any, Any, Any]:
    """The energy, the total Sz and S(h) at h = 1/14 to 7/14 of each state of a ring."""
    ring = Ring(SITES, 1, bonds)
    phases = np.exp(2j * np.pi * np.outer(np.arange(SITES), np.arange(1, SITES // 2 + 1)) / SITES)
    energies, spins, patterns = [], [], []
    for up in range(SITES + 1):
        for k in range(SITES):
            basis, matrix = ring.block(up, k)
            levels, vectors = np.linalg.eigh(matrix)
            energies.append(levels)
            spins.append(np.full(len(levels), up - SITES / 2))
            sz = (basis[:, None] >> np.arange(SITES) & 1) - 0.5
            patterns.append(abs(vectors.T) ** 2 @ abs(sz @ phases) ** 2 / SITES)
    return np.concatenate(energies), np.concatenate(spins), np.concatenate(patterns)


def chain() -> None:
    energies, spins, _ = ring_states([(0, 1, 10)])
    g, about = 2.15, "a ring with the coupling 10 and g of 2.15"

    def moment(temperature: float, field: float) -> float:
        return float(g * boltzmann(energies - g * KELVIN_PER_TESLA * field * spins, temperature) @ spins / SITES)

    def heat(temperature: float) -> float:
        weights = boltzmann(energies, temperature)
        variance = weights @ (energies - weights @ energies) ** 2
        return float(GAS_CONSTANT * variance / temperature**2 / SITES + 4e-4 * temperature**3)

    warm, cold = np.geomspace(4, 300, 60), np.geomspace(4, 25, 40)
    write("chain_chi.csv", about, "H (Oe),T (K),chi (emu/mol)", [(1000, t) for t in warm],
          [EMU_PER_MOLE * moment(t, 0.1) / 1000 for t in warm], 0.002)
    write("chain_heat.csv", about, "B (T),T (K),C (J/mol/K)", [(0, t) for t in cold], [heat(t) for t in cold], 0.005)
    points: list[tuple[float, ...]] = [(t, field / 2) for t in (6, 12) for field in range(1, 29)]
    write("chain_isotherms.csv", about, "T (K),B (T),M (muB/f.u.)", points, [moment(*row) for row in points], 0.002)


def ion() -> None:
    m = np.arange(2.5, -3, -1)
    square = 35 / 4
    o20 = 3 * m**2 - square
    o40 = 35 * m**4 - (30 * square - 25) * m**2 + 3 * square**2 - 6 * square
    raising = np.diag(np.sqrt(square - m[1:] * (m[1:] + 1)), 1)
    temperatures = np.geomspace(2, 300, 50)
    for axis, component in [("z", np.diag(m)), ("x", (raising + raising.T) / 2)]:
        moment = 6 / 7 * component
        levels, vectors = np.linalg.eigh(np.diag(8 * o20 - 0.15 * o40) - 0.1 * KELVIN_PER_TESLA * moment)
        chi = [EMU_PER_MOLE * boltzmann(levels, t) @ np.diag(vectors.T @ moment @ vectors) / 1000 for t in temperatures]
        write(f"ion_{axis}.csv", "one cerium ion", f"H (Oe),T (K),chi H || {axis} (emu/mol)",
              [(1000, t) for t in temperatures], chi, 0.003)


def diffuse() -> None:
    energies, spins, patterns = ring_states([(0, 1, -30), (0, 2, 15)])
    warm = np.geomspace(15, 300, 50)
    write("diffuse_chi.csv", "a frustrated ring", "T (K),chi (emu/mol)", [(t,) for t in warm],
          [0.3751481 * 2.2**2 * boltzmann(energies, t) @ spins**2 / SITES / t for t in warm], 0.002)
    points: list[tuple[float, ...]] = []
    values = []
    for temperature in (15, 30):
        pattern = boltzmann(energies, temperature) @ patterns
        for step in (step for step in range(1, 2 * SITES) if step % SITES != 0):
            s = (step / SITES / 3 / 2) ** 2  # (Q / 4 pi)^2, for ions that are 3 angstroms apart
            # P. J. Brown's coefficients of <j0> for Cu2+, from the International Tables for Crystallography, C.
            form = np.dot([0.0232, 0.4023, 0.5882, -0.0137], np.exp(-s * np.array([34.9686, 11.5640, 3.8428, 0])))
            points.append((temperature, step / SITES, 0, 0))
            values.append(400 * form**2 * pattern[min(step % SITES, -step % SITES) - 1])
    write("diffuse.csv", "a frustrated ring", "T (K),h,k,l,I", points, values, 0.01)


if __name__ == "__main__":
    chain()
    ion()
    diffuse()
