"""Simulated measurements for the bench: a true curve at a random energy scale, with noise and one fault."""
import csv
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from fit_bench_magnets import FIELD_OF_HEAT, FIELDS, MAGNETS, TEMPERATURES, Magnet

CURIE_UNIT = 0.375148  # emu K/mol
KELVIN_PER_TESLA = 0.671714
R = 8.314463
# The fit has a term or a rule for each of the first five, and none for the rest.
FAULTS = ("clean", "constant", "tail", "constant and tail", "transition",
          "drift of 0.3 %", "tail with a Weiss temperature", "4 % of a second phase", "weak coupling left out",
          "thermometer or mass")


@cache
def truths() -> dict[tuple[str, int, str], Any]:
    lines = (Path(__file__).resolve().parents[1] / "tests/data/fit_bench.csv").read_text().splitlines()
    return {(row["magnet"], int(row["couplings"]), row["curve"]): np.array(row["values"].split(), float)
            for row in csv.DictReader(line for line in lines if not line.startswith("#"))}


def interpolated(values: Any, temperatures: Any) -> Any:
    """Lagrange's polynomial through six neighbours, in the logarithms."""
    place = np.log(temperatures / TEMPERATURES[0]) / np.log(TEMPERATURES[1] / TEMPERATURES[0])
    first = np.clip(place.astype(int) - 2, 0, len(values) - 6)
    logarithms = np.log(np.maximum(values, 1e-300))
    return np.exp(sum(logarithms[first + i] * np.prod([(place - first - j) / (i - j) for j in range(6) if j != i], 0)
                      for i in range(6)))


@dataclass
class Measured:
    curve: str
    temperatures: Any
    fields: Any  # tesla
    magnetic: Any  # the true magnet's part of the values
    values: Any
    noise: float

    def text(self) -> str:
        heading = {"chi": "chi (emu/mol)", "heat": "C (J/mol/K)", "isotherm": "M (muB)"}[self.curve.split("_")[0]]
        rows = [f"{t:.7g},{b:.7g},{value:.7g}" for t, b, value in zip(self.temperatures, self.fields, self.values)]
        return "\n".join([f"T (K),B (T),{heading}", *rows, ""])


class Case:
    """Everything follows from the seed."""

    def __init__(self, seed: int) -> None:
        self.seed, self.random = seed, np.random.RandomState(seed)
        choices = [(magnet, number) for magnet in MAGNETS for number in range(len(magnet.couplings))]
        self.magnet: Magnet
        self.magnet, self.number = choices[self.random.randint(len(choices))]
        self.fault = FAULTS[seed % len(FAULTS)]
        names = self.chosen_curves()
        self.joint = any(not name.startswith("chi") for name in names)
        self.energy = self.between(4, 12 if len(names) > 2 else 25 if self.joint else 150)  # K
        self.couplings = {name: self.energy * value
                          for name, value in self.magnet.scaled(self.magnet.couplings[self.number]).items()}
        self.largest = max(abs(value) for value in self.couplings.values())
        self.g = self.random.uniform(1.95, 2.25)
        self.sizes = self.random.uniform(size=3)  # of the fault, which all curves share
        self.sign = self.random.choice([-1, 1])
        self.measured = [self.measure(name) for name in names]

    def between(self, lowest: float, highest: float) -> float:
        return float(np.exp(self.random.uniform(np.log(lowest), np.log(highest))))

    def chosen_curves(self) -> list[str]:
        """Half of the cases have chi alone; fewer, if there are many couplings."""
        luck = self.random.uniform() + 0.15 * (len(self.magnet.couplings[0]) - 2)
        least = {"chi": -1, "heat": 0.5, "isotherm": 0.8, "heat_in_field": 0.95}
        return [name for name in self.magnet.curves if luck > least.get(name, least[name.split("_")[0]])]

    def measure(self, curve: str) -> Measured:
        kind, _, condition = curve.partition("_")
        table = truths()[self.magnet.name, self.number, curve]
        g = self.g * (1.08 if condition == "x" else 1)
        tesla = self.energy / (g * KELVIN_PER_TESLA)
        if kind == "isotherm":
            t, b, magnetic = np.full(len(FIELDS), float(condition) * self.energy), FIELDS * tesla, g * table
        else:
            top = 300 if kind == "chi" else 35
            t = np.geomspace(2, top, 80) if self.random.uniform() < 0.6 else np.linspace(2, top, 150)
            b = np.full(len(t), FIELD_OF_HEAT * tesla if condition == "in_field" else 0)
            magnetic = interpolated(table, t / self.energy) * (R if kind == "heat" else CURIE_UNIT * g**2 / self.energy)
        values = self.heat(t, magnetic) if kind == "heat" else self.magnetometry(t, b, magnetic)
        if self.fault == "drift of 0.3 %":
            x = b / b.max() if kind == "isotherm" else np.log(t / t[0]) / np.log(t[-1] / t[0])
            values = values * (1 + 0.003 * np.sin(self.random.uniform(3, 10) * x + self.random.uniform(0, 7)))
        if self.fault == "thermometer or mass" and not self.joint:
            t = t + self.sign * 0.05
        noise = self.between(0.002, 0.01) if kind == "heat" else self.between(1e-4, 5e-3)
        return Measured(curve, t, b, magnetic, values * (1 + noise * self.random.randn(len(t))), noise)

    def heat(self, t: Any, magnetic: Any) -> Any:
        """The lattice has an acoustic branch and one Einstein mode."""
        x = (120 + 100 * self.sizes[1]) / t
        lattice = (1 + 3 * self.sizes[2]) * 1e-4 * t**3 / (1 + (t / 60)**2)**1.5 + R * x**2 / (4 * np.sinh(x / 2)**2)
        if self.fault == "transition":
            magnetic = magnetic * np.where(t < self.transition(), 1.5 * (t / self.transition())**3, 1)
        if self.fault == "4 % of a second phase":
            x = self.second_coupling() / t
            magnetic = 0.96 * magnetic + 0.04 * R * 1.5 * x**2 * np.exp(-x) / (1 + 3 * np.exp(-x))**2
        return (magnetic + lattice) * (1 + 0.03 * self.sign * (self.fault == "thermometer or mass"))

    def transition(self) -> float:
        return float(self.energy * (0.3 + 0.45 * self.sizes[0]))

    def second_coupling(self) -> float:
        return float(self.energy * 0.2 * 15**self.sizes[0])

    def magnetometry(self, t: Any, b: Any, magnetic: Any) -> Any:
        """An isotherm has the faults of M / H. The second phase consists of dimers."""
        h = KELVIN_PER_TESLA * np.maximum(b, 1e-6)
        unit = h / CURIE_UNIT if b.any() else 1
        chi, curie = magnetic / unit, CURIE_UNIT * self.g**2 * self.magnet.spin * (self.magnet.spin + 1) / 3
        if "constant" in self.fault:
            chi = chi + self.sign * 2e-5 * 20**self.sizes[1]
        if "tail" in self.fault:
            weiss = 1 + 4 * self.sizes[2] if "Weiss" in self.fault else 0
            chi = chi + 0.002 * 20**self.sizes[0] * curie * np.tanh(h / (t + weiss)) / h
        if self.fault == "transition" and not b.any():
            neel = self.transition()
            chi = np.where(t < neel, np.interp(neel, t, chi) * (2 + (t / neel)**3) / 3, chi)
        if self.fault == "4 % of a second phase":
            chi = 0.96 * chi + 0.04 * 4 * curie / t / (3 + np.exp(self.second_coupling() / t))
        if self.fault == "weak coupling left out":
            zj = (0.02 + 0.08 * self.sizes[0]) * self.largest
            chi = chi / np.maximum(1 + self.sign * zj * chi / (CURIE_UNIT * self.g**2), 0.2)
        return chi * unit
