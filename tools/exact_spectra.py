#!/usr/bin/env python3
"""Prints tests/data/exact_spectra.csv: S(k, omega) of spin-1/2 clusters of 14 sites, by exact diagonalisation.

A cluster is a lattice wound onto a ring, so that one translation reaches every site. Its lines are blurred with a
Gaussian, which hides most of its finite size. Needs numpy.
"""
from typing import Any

import numpy as np

from exact_rings import Ring

SITES = 14
TEMPERATURES = [4.0, 2.0, 1.0]
# The name, the sites passed by each lattice vector, those passed by each bond, the blur, and the wave numbers.
CLUSTERS = [("chain", [1], [1], 0.2, [2, 4, 7]),
            ("square", [1, 3], [1, 3], 0.3, [2, 4, 7]),
            ("triangular", [1, 4], [1, 3, 4], 0.4, [1, 3, 5])]


def spectra(steps: list[int], numbers: list[int], bins: Any) -> Any:
    """The weight in each bin of frequency, by wave number and temperature."""
    ring = Ring(SITES, 1, [(0, step, 1) for step in steps])
    weights = np.zeros((len(numbers), len(TEMPERATURES), len(bins) - 1))
    partition = np.zeros(len(TEMPERATURES))
    for up in range(SITES // 2 + 1):
        blocks = [(basis, *np.linalg.eigh(matrix)) for basis, matrix in (ring.block(up, k) for k in range(SITES))]
        for start, (basis, energies, vectors) in enumerate(blocks):
            boltzmann = np.exp(-np.outer(1 / np.array(TEMPERATURES), energies)) * (1 if 2 * up == SITES else 2)
            partition += boltzmann.sum(1)
            for index, number in enumerate(numbers):
                final_basis, final_energies, final_vectors = blocks[(start + number) % SITES]
                shared, here, there = np.intersect1d(basis, final_basis, return_indices=True)
                sz = sum(np.exp(2j * np.pi * number * i / SITES) * ((shared >> i & 1) - 0.5) for i in range(SITES))
                squares = abs(final_vectors[there].conj().T * sz @ vectors[here]) ** 2 / SITES
                places = np.digitize(np.subtract.outer(final_energies, energies), bins).clip(1, len(bins) - 1) - 1
                for t, factors in enumerate(boltzmann):
                    weights[index, t] += np.bincount(places.ravel(), (squares * factors).ravel(), len(bins) - 1)
    return weights / partition[:, None]


def main() -> None:
    print(f"# From tools/exact_spectra.py: J = 1, spin 1/2, {SITES} sites. h is in reciprocal lattice units.")
    print("# The values are S(k, omega) at omega = -5, -4.75, ..., 5, under a Gaussian of standard deviation `blur`.")
    print("lattice,h,temperature,blur,values")
    bins = np.linspace(-10.005, 10.005, 2002)
    for name, vectors, steps, blur, numbers in CLUSTERS:
        offsets = np.subtract.outer(np.linspace(-5, 5, 41), (bins[1:] + bins[:-1]) / 2)
        gaussian = np.exp(-offsets ** 2 / (2 * blur ** 2)) / (blur * np.sqrt(2 * np.pi))
        for number, by_temperature in zip(numbers, spectra(steps, numbers, bins)):
            h = " ".join(f"{number * vector % SITES / SITES:.8f}" for vector in vectors)
            for temperature, weights in zip(TEMPERATURES, by_temperature):
                print(f"{name},{h},{temperature:g},{blur},{' '.join(f'{value:.5f}' for value in gaussian @ weights)}")


if __name__ == "__main__":
    main()
