#!/usr/bin/env python3
"""Prints tests/data/gapped_rings.csv: gapped spin-1/2 chains and ladders, by exact diagonalisation of 16 sites.

Their correlations are so short that the rings stand for infinite systems. Needs numpy, and about a minute.
"""
from typing import Any

import numpy as np

SITES = 16
CELLS = SITES // 2
TEMPERATURES = [0.05, 0.075, 0.1, 0.125, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5, 0.6, 0.8, 1, 1.5, 2]
Bonds = list[tuple[int, int, float]]
# The bonds of one cell of two sites, for the couplings J1 and J2 of the built-in lattices.
MODELS: list[tuple[str, float, float, Bonds]] = [
    *(("alternating-chain", 1, j, [(0, 1, 1), (1, 2, j)]) for j in (0.27, 0.5, 0.7, -1)),
    *(("ladder", j, 1, [(0, 2, j), (1, 3, j), (0, 1, 1)]) for j in (0.3, 0.5, 0.7)),
]


def shifted(states: Any, cells: int) -> Any:
    return (states << 2 * cells | states >> SITES - 2 * cells) & (1 << SITES) - 1


def spectrum(bonds: Bonds) -> Any:
    """Rows of energy, Sz and multiplicity, from one block for each Sz >= 0 and each wave number from 0 to pi."""
    states = np.arange(1 << SITES)
    images = np.array([shifted(states, cells) for cells in range(CELLS)])
    lowest, shift, period = images.min(0), images.argmin(0), CELLS // (images == states).sum(0)
    ups = sum(states >> site & 1 for site in range(SITES))
    levels = []
    for up in range(SITES // 2 + 1):
        for k in range(CELLS // 2 + 1):
            basis = states[(lowest == states) & (ups == up) & (k * period % CELLS == 0)]
            index = np.full(1 << SITES, -1)
            index[basis] = columns = np.arange(len(basis))
            block = np.zeros((len(basis), len(basis)), complex)
            for cell, (first, second, coupling) in ((cell, bond) for cell in range(CELLS) for bond in bonds):
                i, j = (first + 2 * cell) % SITES, (second + 2 * cell) % SITES
                unlike = (basis >> i ^ basis >> j) & 1
                block[columns, columns] += coupling * (0.25 - unlike / 2)
                flipped = basis ^ (1 << i | 1 << j)
                rows = index[lowest[flipped]]
                entries = np.exp(2j * np.pi * k * shift[flipped] / CELLS) * np.sqrt(period[basis] / period[flipped])
                kept = (unlike == 1) & (rows >= 0)
                block[rows[kept], columns[kept]] += coupling / 2 * entries[kept]
            count = (1 if 2 * up == SITES else 2) * (1 if 2 * k % CELLS == 0 else 2)
            levels += [(energy, up - SITES / 2, count) for energy in np.linalg.eigvalsh(block)]
    return np.array(levels)


def main() -> None:
    print(f"# Rings of {SITES} spins 1/2, per site, from tools/exact_rings.py. e0 is the ground-state energy.")
    print("lattice,J1,J2,e0,gap,T,e,s,C,chi")
    for name, j1, j2, bonds in MODELS:
        energies, sz, counts = spectrum(bonds).T
        e0, first_excited = np.sort(energies)[:2]
        for temperature in TEMPERATURES:
            x = (energies - e0) / temperature
            z = counts @ np.exp(-x)
            p = counts * np.exp(-x) / z
            totals = [e0 + temperature * (p @ x), np.log(z) + p @ x, p @ x**2 - (p @ x)**2, p @ sz**2 / temperature]
            print(f"{name},{j1},{j2},{e0 / SITES:.6f},{first_excited - e0:.4f},{temperature},"
                  + ",".join(f"{total / SITES:.6g}" for total in totals))


if __name__ == "__main__":
    main()
