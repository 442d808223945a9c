"""The magnets of the bench for fits. fit_bench_truths.py solves them, and fit_bench.py fits their curves."""
from dataclasses import dataclass

import numpy as np

# Temperatures and fields are in units of the strongest coupling times S(S+1) / (3/4).
TEMPERATURES = np.geomspace(0.01, 100, 41)
FIELDS = np.linspace(0, 2, 11)[1:]
ISOTHERMS = (0.8, 1.6)
FIELD_OF_HEAT = 1.0


@dataclass(frozen=True)
class Magnet:
    """A bond is (coupling, from, to, cell). The truth comes from `cells` cells on a ring, or from a molecule if that
    is 1, or from Monte Carlo on a torus if the bonds have two components."""
    name: str
    spin: float
    bonds: list[tuple[str, int, int, tuple[int, ...]]]
    cells: int
    order: int
    couplings: list[dict[str, float]]
    curves: tuple[str, ...] = ("chi", "heat")
    extra: str = ""

    @property
    def sites(self) -> int:
        return 1 + max(max(bond[1:3]) for bond in self.bonds)

    @property
    def dimension(self) -> int:
        return len(self.bonds[0][3])

    def scaled(self, couplings: dict[str, float]) -> dict[str, float]:
        """The couplings in the unit of the temperatures."""
        return {name: value * 0.75 / (self.spin * (self.spin + 1)) for name, value in couplings.items()}

    def job(self) -> str:
        size = max(self.dimension, 1)
        sites = ", ".join(f"s{i}: {[i / self.sites] + [0] * (size - 1)}" for i in range(self.sites))
        bonds = ", ".join(f"{{coupling: {name}, from: s{i}, to: s{j}{f', cell: {list(cell)}' if cell else ''}}}"
                          for name, i, j, cell in self.bonds)
        vectors = f"vectors: {np.eye(size, dtype=int).tolist()}, " if self.dimension else ""
        field = ", field: 8" if "heat_in_field" in self.curves else ""
        return (f"lattice: {{{vectors}sites: {{{sites}}}, bonds: [{bonds}]}}\nspin: {round(2 * self.spin)}/2\n"
                f"series: {{susceptibility: {self.order}, free_energy: {self.order}{field}}}\n{self.extra}\n")


def named(*rows: tuple[float, ...]) -> list[dict[str, float]]:
    return [{f"J{i + 1}": value for i, value in enumerate(row)} for row in rows]


IN_FIELD = ("chi", "heat", "heat_in_field", *(f"isotherm_{t}" for t in ISOTHERMS))
MAGNETS = [
    Magnet("chain", 0.5, [("J1", 0, 0, (1,))], 16, 12, named((1,), (-1,)), IN_FIELD),
    Magnet("spin_1_chain", 1, [("J1", 0, 0, (1,))], 10, 9, named((1,))),
    Magnet("dimer", 2.5, [("J1", 0, 1, ())], 1, 10, named((1,), (-1,))),
    Magnet("alternating", 0.5, [("J1", 0, 1, (0,)), ("J2", 1, 0, (1,))], 7, 12,
           named((1, 0.3), (1, 0.6), (1, 0.85), (1, -1)), IN_FIELD),
    Magnet("ladder", 0.5, [("J1", 0, 0, (1,)), ("J1", 1, 1, (1,)), ("J2", 0, 1, (0,))], 8, 10,
           named((0.4, 1), (1, 0.7))),
    Magnet("zigzag", 0.5, [("J1", 0, 0, (1,)), ("J2", 0, 0, (2,))], 16, 10, named((1, 0.2), (1, 0.5), (-1, 0.45))),
    Magnet("layer", 0.5, [("J1", 0, 0, (1, 0)), ("J2", 0, 0, (0, 1))], 8, 10, named((1, 0.5)), ("chi",)),
    Magnet("trimer", 2.5, [("J1", 0, 1, ()), ("J1", 1, 2, ()), ("J2", 0, 2, ())], 1, 10, named((1, 0.4), (-0.5, 1))),
    Magnet("tetramer", 1.5, [("J1", 0, 1, ()), ("J2", 1, 2, ()), ("J1", 2, 3, ()), ("J3", 0, 3, ())], 1, 10,
           named((1, 0.5, -0.3), (0.4, 1, 0.15))),
    Magnet("four", 0.5, [("J1", 0, 1, (0,)), ("J2", 1, 0, (1,)), ("J3", 0, 0, (1,)), ("J4", 1, 1, (1,))], 7, 10,
           named((1, 0.5, 0.3, -0.2), (1, -0.6, 0.1, 0.35)), IN_FIELD),
    Magnet("single_ion", 1, [("J1", 0, 1, ())], 1, 10, [{"J1": 1, "D": d} for d in (0.6, -0.9, 2)],
           ("chi_z", "chi_x", "heat"), "single_ion: D\ng: {xxz: [gab, gc]}"),
    Magnet("xxz", 0.5, [("J1", 0, 0, (1,))], 14, 10, [{"J": 1, "Jz": 0.4}, {"J": 0.5, "Jz": 1}], ("chi_z", "heat"),
           "couplings: {J1: {xxz: [J, Jz]}}"),
]
