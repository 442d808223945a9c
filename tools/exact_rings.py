#!/usr/bin/env python3
"""Prints tests/data/gapped_rings.csv: gapped spin-1/2 chains and ladders, by exact diagonalisation of 16 sites.

Their correlations are so short that the rings stand for infinite systems. Needs numpy, and about a minute.
"""
from typing import Any

import numpy as np

SITES = 16
TEMPERATURES = [0.05, 0.075, 0.1, 0.125, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5, 0.6, 0.8, 1, 1.5, 2]
Bonds = list[tuple[int, int, float]]
# The bonds of one cell of two sites, for the couplings J1 and J2 of the built-in lattices.
MODELS: list[tuple[str, float, float, Bonds]] = [
    *(("alternating-chain", 1, j, [(0, 1, 1), (1, 2, j)]) for j in (0.27, 0.5, 0.7, -1)),
    *(("ladder", j, 1, [(0, 2, j), (1, 3, j), (0, 1, 1)]) for j in (0.3, 0.5, 0.7)),
]


class Ring:
    """Spins 1/2 on a ring that repeats after `cell` sites. An orbit of its translations is named by its least state."""

    def __init__(self, sites: int, cell: int, bonds: Bonds) -> None:
        self.cells = sites // cell
        self.bonds = [((i + start) % sites, (j + start) % sites, coupling)
                      for start in range(0, sites, cell) for i, j, coupling in bonds]
        self.states = states = np.arange(1 << sites)
        images = np.array([(states << n | states >> sites - n) & (1 << sites) - 1 for n in range(0, sites, cell)])
        self.least, self.shift, self.period = images.min(0), images.argmin(0), self.cells // (images == states).sum(0)
        self.ups = sum(states >> site & 1 for site in range(sites))

    def block(self, up: int, k: int) -> tuple[Any, Any]:
        """The orbits with `up` spins up that allow the wave number k, and H between them."""
        basis = self.states[(self.least == self.states) & (self.ups == up) & (k * self.period % self.cells == 0)]
        index = np.full(len(self.states), -1)
        index[basis] = columns = np.arange(len(basis))
        matrix = np.zeros((len(basis), len(basis)), complex)
        for i, j, coupling in self.bonds:
            unlike = (basis >> i ^ basis >> j) & 1
            matrix[columns, columns] += coupling * (0.25 - unlike / 2)
            flipped = basis ^ (1 << i | 1 << j)
            rows = index[self.least[flipped]]
            phases = np.exp(2j * np.pi * k * self.shift[flipped] / self.cells)
            entries = phases * np.sqrt(self.period[basis] / self.period[flipped])
            kept = (unlike == 1) & (rows >= 0)
            matrix[rows[kept], columns[kept]] += coupling / 2 * entries[kept]
        return basis, matrix


def spectrum(bonds: Bonds) -> Any:
    """Rows of energy, Sz and multiplicity, from one block for each Sz >= 0 and each wave number from 0 to pi."""
    ring = Ring(SITES, 2, bonds)
    levels = []
    for up in range(SITES // 2 + 1):
        for k in range(ring.cells // 2 + 1):
            count = (1 if 2 * up == SITES else 2) * (1 if 2 * k % ring.cells == 0 else 2)
            levels += [(energy, up - SITES / 2, count) for energy in np.linalg.eigvalsh(ring.block(up, k)[1])]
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
