"""S(k) and chi(k) beyond the Pade approximants, against Monte Carlo and exact spectra. It prints the manual's figures.

Slow series, and tuned cases that have no target, are run only if LCSE_ALL_CASES is set.
"""
import os
import unittest

import numpy as np
from program import ProgramCase, reference

ROWS = reference("scattering_references.csv")
CLASSICAL = 1000 * 1001
# The most that the rms error may be, by name and temperature.
TARGETS = {("pyrochlore", 0.14 * CLASSICAL): 0.03, ("pyrochlore", 0.05 * CLASSICAL): 0.03,
           ("kagome", 0.2 * CLASSICAL): 0.03, ("kagome", 0.1 * CLASSICAL): 0.06,
           ("j1j2_square", 0.3 * CLASSICAL): 0.03, ("chain_half", 0.2): 0.03, ("square_half", 0.4): 0.05}
ALL_CASES = "LCSE_ALL_CASES" in os.environ
SLOW = {"spinel_three", "bilayer_half", "shastry_sutherland", "coupled_chains", "breathing_kagome", "cubic_half"}
NAMES = {name for name, _ in TARGETS} | {row["name"] for row in ROWS
                                         if ALL_CASES or (row["role"] == "held out" and row["name"] not in SLOW)}


class Patterns(ProgramCase):
    JOBS = {row["name"]: row["job"] for row in ROWS if row["job"] and row["name"] in NAMES}
    PYROCHLORE = f"pyrochlore.h5 --couplings J1=1 --temperature {0.14 * CLASSICAL}"

    def values(self, line, key="value"):
        return np.array([point[key] for point in self.json(f"eval {line}")["points"]])

    def compare(self, row):
        """The rms error, and for each point whether the truth lies within one error and within two."""
        places = " ".join(f"--k={k}" for k in row["k"].split())
        points = self.json(f"eval {row['name']}.h5 --couplings {row['couplings']} --temperature {row['temperature']} "
                           f"--quantity {row['quantity']} {places}")["points"]
        truth = np.array(row["values"].split(), float)
        found, errors = (np.array([point[key] for point in points]) for key in ("value", "spread"))
        noise = 0.005 * truth if len(truth) > 10 else 0  # the short rows are exact
        misses = abs(found - truth) / np.hypot(errors, noise)
        rms = np.sqrt(np.mean((found / truth - 1) ** 2))
        print(f"{row['name']:22}{row['quantity']:22}T = {float(row['temperature']):<9g} rms {rms:6.1%}, "
              f"stated {np.median(errors / truth):6.1%}, within two errors {np.mean(misses < 2):4.0%}")
        return rms, np.array([misses < 1, misses < 2]).T

    def test_the_targets_are_met(self):
        for (name, temperature), target in TARGETS.items():
            row, = (row for row in ROWS if row["name"] == name and np.isclose(float(row["temperature"]), temperature))
            rms, within = self.compare(row)
            self.assertLess(rms, target, name)
            self.assertGreater(within[:, 1].mean(), 0.9, name)

    def test_the_errors_hold_where_nothing_was_tuned(self):
        for role in ("tuned", "held out") if ALL_CASES else ("held out",):
            rows = [row for row in ROWS if row["role"] == role and row["name"] in NAMES]
            shares = np.mean([self.compare(row)[1].mean(0) for row in rows], 0)
            print(f"{role}: {shares[0]:.0%} within one error, and {shares[1]:.0%} within two")
            self.assertGreater(shares[1], 0.9)
            self.assertLess(shares[0], 0.95)

    def test_a_trusted_pade_value_moves_by_less_than_the_tolerance(self):
        """Naming the approximants asks for them alone."""
        line = "chain_half.h5 --couplings J1=1 --temperature 0.2:1:0.01 --path 0:1/2 --resolution 20"
        alone = line + " --approximants 4/8,5/7,6/6,7/5,8/4,4/7,5/6,6/5,7/4"
        trusted = self.values(alone, "trusted")
        change = abs(self.values(line) / self.values(alone) - 1)
        self.assertLess(change[trusted].max(), 0.005)
        self.assertGreater(change[~trusted].max(), 0.05)
        self.assertTrue(self.values(line, "trusted")[trusted].mean() > 0.97)

    def test_the_single_approximants_and_the_bare_sum_are_those_in_beta(self):
        line = f"eval {self.PYROCHLORE} --k 1,1,1/2 --bare --show-approximants"
        mixed, alone = (self.json(line + more)["points"][0] for more in ("", " --approximants 5/5"))
        self.assertEqual(mixed["bare_series"], alone["bare_series"])
        self.assertIn(alone["value"], [one["value"] for one in mixed["approximants"]])
        self.assertIn("sum rule", self.lcse(line))

    def test_the_mean_over_the_zone_is_that_of_a_free_spin(self):
        steps = np.arange(12) / 6
        places = " ".join(f"--k {h},{k}" for h in steps for k in steps)
        values = self.values(f"kagome.h5 --couplings J1=1 --temperature {0.1 * CLASSICAL} {places}")
        self.assertAlmostEqual(values.mean() / (CLASSICAL / 3), 1, delta=0.02)

    def test_a_powder_is_the_mean_over_the_directions_of_a_crystal(self):
        z = (np.arange(150) + 0.5) / 150
        turn = np.arange(150) * np.pi * (3 - np.sqrt(5))
        directions = np.array([np.sqrt(1 - z ** 2) * np.cos(turn), np.sqrt(1 - z ** 2) * np.sin(turn), z]).T
        for q in (3, 8, 12, 17):
            places = " ".join(f"--k={x:.5f},{y:.5f},{w:.5f}" for x, y, w in q * directions)
            mean = self.values(f"{self.PYROCHLORE} --cartesian {places}").mean()
            powder, = self.json(f"eval {self.PYROCHLORE} --powder {q}")["points"]
            print(f"the powder at Q = {q} is off by {powder['value'] / mean - 1:.1%}")
            self.assertAlmostEqual(powder["value"], mean, delta=min(powder["spread"], 0.03 * mean), msg=q)

    def test_an_ordered_magnet_gets_no_small_error(self):
        line = f"bcc_ferromagnet.h5 --couplings J1=-1 --temperature {CLASSICAL} --k 0,0,0 --k 1/4,0,0"
        self.assertTrue((self.values(line, "spread") > 0.1 * abs(self.values(line))).all())


if __name__ == "__main__":
    unittest.main()
