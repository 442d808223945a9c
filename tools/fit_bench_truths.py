#!/usr/bin/env python3
"""Prints tests/data/fit_bench.csv: curves that owe nothing to a series, from exact spectra and quantum Monte Carlo.

The argument is the program that tools/monte_carlo.cpp compiles to. Needs numpy, and about two minutes.
"""
import subprocess
import sys
from functools import reduce
from typing import Any

import numpy as np

from fit_bench_magnets import FIELD_OF_HEAT, FIELDS, MAGNETS, TEMPERATURES, Magnet


def bonds_of(magnet: Magnet, couplings: dict[str, float]) -> list[tuple[int, int, float, float]]:
    """(from, to, Jxy, Jz) on the whole ring."""
    size = magnet.sites * magnet.cells
    return [(start + i, (start + j + magnet.sites * sum(cell)) % size,
             couplings.get(name) or couplings["J"], couplings.get(name) or couplings["Jz"])
            for start in range(0, size, magnet.sites) for name, i, j, cell in magnet.bonds]


def spectrum(magnet: Magnet, couplings: dict[str, float]) -> Any:
    """Rows of energy, Sz and multiplicity. A state is a number with one digit for each site; a block has one Sz and
    one wave number, and an orbit of the translations is named by its least state."""
    spin, cells, base, size = magnet.spin, magnet.cells, round(2 * magnet.spin + 1), magnet.sites * magnet.cells
    states = np.arange(base**size)
    m = np.array([states // base**site % base - spin for site in range(size)])
    shifts = range(0, size, magnet.sites)
    images = np.array([states * base**n % base**size + states // base**(size - n) for n in shifts])
    least, shift, period = images.min(0), images.argmin(0), cells // (images == states).sum(0)
    bonds = bonds_of(magnet, couplings)
    diagonal = sum(jz * m[i] * m[j] for i, j, _, jz in bonds) + couplings.get("D", 0) * (m**2).sum(0)
    levels = []
    for total in np.arange(spin * size, -0.1, -1):
        for k in range(cells // 2 + 1):
            basis = states[(least == states) & (m.sum(0) == total) & (k * period % cells == 0)]
            index = np.full(len(states), -1)
            index[basis] = np.arange(len(basis))
            matrix = np.diag(diagonal[basis]).astype(complex)
            for up, down, jxy in [(*pair, jxy) for i, j, jxy, _ in bonds for pair in ((i, j), (j, i))]:
                old = basis[(m[up, basis] < spin) & (m[down, basis] > -spin)]
                new = old + base**up - base**down
                old, new = old[index[least[new]] >= 0], new[index[least[new]] >= 0]
                squares = ((spin * (spin + 1) - m[up, old] * m[up, new]) * period[old] / period[new]
                           * (spin * (spin + 1) - m[down, old] * m[down, new]))
                phases = np.exp(2j * np.pi * k * shift[new] / cells)
                matrix[index[least[new]], index[old]] += jxy / 2 * np.sqrt(squares) * phases
            is_real = 2 * k % cells == 0
            energies = np.linalg.eigvalsh(matrix.real if is_real else matrix)
            levels += [(energy, z, 1 if is_real else 2) for energy in energies for z in {total, -total}]
    return np.array(levels)


def thermal(levels: Any, temperature: float, field: float) -> dict[str, float]:
    energies, sz, counts = levels.T
    x = (energies - field * sz - (energies - field * sz).min()) / temperature
    p = counts * np.exp(-x) / (counts @ np.exp(-x))
    return {"heat": p @ (x - p @ x)**2, "chi": p @ sz**2 / temperature, "isotherm": p @ sz}


def transverse_chi(magnet: Magnet, couplings: dict[str, float]) -> Any:
    """Kubo's formula for a molecule with isotropic bonds."""
    m = np.arange(magnet.spin, -magnet.spin - 1, -1)
    raising = np.diag(np.sqrt(magnet.spin * (magnet.spin + 1) - m[1:] * (m[1:] + 1)), 1)
    spins = [[reduce(np.kron, [s if i == site else np.eye(len(m)) for i in range(magnet.sites)])
              for s in ((raising + raising.T) / 2, (raising - raising.T) / 2j, np.diag(m))]
             for site in range(magnet.sites)]
    exchange = sum(j * a @ b for left, right, j, _ in bonds_of(magnet, couplings)
                   for a, b in zip(spins[left], spins[right]))
    levels, vectors = np.linalg.eigh(exchange + couplings["D"] * sum(spin[2] @ spin[2] for spin in spins))
    squares = abs(vectors.conj().T @ sum(spin[0] for spin in spins) @ vectors)**2
    gaps, lower = abs(np.subtract.outer(levels, levels)) + 1e-30, np.minimum.outer(levels, levels) - levels[0]
    return np.array([(-np.exp(-lower / t) * np.expm1(-gaps / t) / gaps * squares).sum()
                     / np.exp((levels[0] - levels) / t).sum() for t in TEMPERATURES]) / magnet.sites


def monte_carlo_chi(magnet: Magnet, couplings: dict[str, float]) -> Any:
    """ln(4 T chi) is smoothed by a polynomial in 1 / (1 + T), and is good to 0.5 % above T = 0.7. Below that,
    the finite size shows. Below the coldest temperature that is sampled, chi falls along a straight line."""
    side = magnet.cells
    bonds = [f"{x * side + y} {(x + cell[0]) % side * side + (y + cell[1]) % side} {couplings[name]}"
             for x in range(side) for y in range(side) for name, _, _, cell in magnet.bonds]
    sampled, logarithms = np.geomspace(0.35, 8, 12), []
    for t in sampled:
        output = subprocess.run([sys.argv[1], "quantum", str(t), "400000"], check=True, capture_output=True,
                                input="\n".join([f"{side**2} {len(bonds)}", *bonds]).encode()).stdout
        totals = np.frombuffer(output, np.float32).reshape(-1, side**2 + 1)[:, 1:].sum(1, dtype=float)
        logarithms.append(np.log(4 * np.mean(totals**2) / side**2))
    powers, warm = np.arange(1, 5), np.maximum(TEMPERATURES, sampled[0])
    factors = np.linalg.lstsq((1 + sampled[:, None])**-powers, np.array(logarithms), rcond=None)[0]
    return np.exp((1 + warm[:, None])**-powers @ factors) / (4 * warm) * (0.6 + 0.4 * TEMPERATURES / warm)


def curves(magnet: Magnet, couplings: dict[str, float]) -> dict[str, Any]:
    if magnet.dimension == 2:
        return {"chi": monte_carlo_chi(magnet, couplings)}
    levels = spectrum(magnet, couplings)
    found = {}
    for curve in magnet.curves:
        kind, _, condition = curve.partition("_")
        points = ([(float(condition), field) for field in FIELDS] if kind == "isotherm" else
                  [(t, FIELD_OF_HEAT if condition == "in_field" else 0) for t in TEMPERATURES])
        found[curve] = (transverse_chi(magnet, couplings) if curve == "chi_x" else
                        np.array([thermal(levels, *point)[kind] for point in points]) / (magnet.sites * magnet.cells))
    return found


def main() -> None:
    print("# From tools/fit_bench_truths.py. Per site, at the temperatures or fields of tools/fit_bench_magnets.py.")
    print("magnet,couplings,curve,values")
    for magnet in MAGNETS:
        for number, couplings in enumerate(magnet.couplings):
            for curve, values in curves(magnet, magnet.scaled(couplings)).items():
                print(f"{magnet.name},{number},{curve},{' '.join(f'{value:.6g}' for value in values)}", flush=True)


if __name__ == "__main__":
    main()
