"""Clusters from the job to a fit, as a user would work with them."""
import json
import math
import unittest

import numpy as np
from program import ProgramCase, reference

KELVIN_PER_TESLA = 0.67171381563
CURIE_UNIT = 0.375148


def spin_matrices(spin):
    m = np.arange(spin, -spin - 1, -1)
    up = np.diag(np.sqrt(spin * (spin + 1) - m[1:] * (m[1:] + 1)), 1)
    return (up + up.T) / 2, (up - up.T) / 2j, np.diag(m)


def dimer_moment(exchange, d, g, temperature, tesla, direction):
    """Per site, for two spins 1 with D, from one dense matrix."""
    spin, one = spin_matrices(1), np.eye(3)
    moment = g * sum(n * (np.kron(s, one) + np.kron(one, s)) for n, s in zip(direction, spin))
    energy = (exchange * sum(np.kron(s, s) for s in spin) - KELVIN_PER_TESLA * tesla * moment
              + d * (np.kron(spin[2] ** 2, one) + np.kron(one, spin[2] ** 2)))
    levels, states = np.linalg.eigh(energy)
    weights = np.exp((levels[0] - levels) / temperature)
    return weights @ np.diag(states.conj().T @ moment @ states).real / weights.sum() / 2


def powder_moment(*arguments):
    nodes, weights = np.polynomial.legendre.leggauss(24)
    return sum(w / 2 * dimer_moment(*arguments, (math.sqrt(1 - z * z), 0, z)) for z, w in zip(nodes, weights))


def ising_chain_heat(exchange, field, temperature):
    k = (np.arange(400) + 0.5) * math.pi / 400
    x = np.sqrt(exchange ** 2 / 4 + field ** 2 - exchange * field * np.cos(k)) / (2 * temperature)
    return np.mean((x / np.cosh(x)) ** 2)


class Clusters(ProgramCase):
    JOBS = {
        "both": "{lattice: chain, series: {free_energy: 10, susceptibility: 10, clusters: 9}}",
        "dimer": "{lattice: dimer, spin: 1, single_ion: D, series: {clusters: 2}}",
        "ising": "{lattice: chain, couplings: {J1: {zz: J}}, linear: {x: -Delta}, series: {clusters: 8}}",
        "ion": "lattice: {sites: {Ce: [0]}, bonds: []}\nspin: 5/2\ng: 6/7\n"
               "crystal_field: {B40: B, B44: 5*B}\nseries: {clusters: 1}",
        "ladder": "{lattice: ladder, series: {clusters: 4}}",
    }
    DIMER = "eval dimer.h5 --couplings J1=2,D=5 --g 2.2 "

    def test_any_direction_and_a_powder(self):
        for name, direction in {"x": (1, 0, 0), "1,2,2": (1 / 3, 2 / 3, 2 / 3), "powder": None}.items():
            point, = self.json(f"{self.DIMER} --temperature 1.5 --field 7T --direction {name} "
                               "--quantity magnetisation")["points"]
            exact = dimer_moment(2, 5, 2.2, 1.5, 7, direction) if direction else powder_moment(2, 5, 2.2, 1.5, 7)
            self.assertAlmostEqual(point["value"], exact, delta=1e-8 if direction else 2e-4)
            self.assertTrue(point["trusted"])

    def test_the_tensor(self):
        tensor = self.json(f"{self.DIMER} --temperature 2 --tensor")["points"][0]["tensor"]
        for name, direction in {"xx": (1, 0, 0), "zz": (0, 0, 1)}.items():
            exact = CURIE_UNIT * dimer_moment(2, 5, 2.2, 2, 1e-4, direction) / (1e-4 * KELVIN_PER_TESLA)
            self.assertAlmostEqual(tensor[name] / exact, 1, places=5)
        self.assertAlmostEqual(tensor["xz"], 0, places=10)

    def test_levels_of_an_ion_and_a_molecule(self):
        # J = 5/2 in a cubic field: a doublet with g = 10/7, and a quartet 360 B above it.
        doublet, quartet = self.json("eval ion.h5 --couplings B=0.5 --quantity levels")["levels"]
        self.assertEqual((doublet["degeneracy"], quartet["degeneracy"]), (2, 4))
        self.assertAlmostEqual(quartet["energy"], 180)
        self.assertAlmostEqual(doublet["moment"], 5 / 7)
        levels = self.json("eval dimer.h5 --couplings J1=2,D=0 --quantity levels")["levels"]
        self.assertEqual([(round(one["energy"], 9), one["degeneracy"]) for one in levels], [(0, 1), (2, 3), (6, 5)])

    def test_each_point_takes_the_better_method(self):
        exact = {float(row["T"]): float(row["C"]) for row in reference("chain_bethe.csv") if float(row["h"]) == 0}
        line = "eval both.h5 --couplings J1=1 --quantity specific_heat --temperature 0.3,0.5,1"
        methods = ("", " --method series", " --method clusters")
        both, series, clusters = (self.json(line + more)["points"] for more in methods)
        for chosen, one, other in zip(both, series, clusters):
            self.assertNotIn("cluster_sites", one)
            self.assertEqual(other["cluster_sites"], 9)
            self.assertEqual(chosen["value"], min(one, other, key=lambda p: p["spread"] / p["value"])["value"])
            self.assertLess(abs(other["value"] - exact[other["temperature"]]), 2 * other["spread"] + 2e-5)

    def test_a_powder_isotherm_is_fitted(self):
        rows = [f"{t},{b},{powder_moment(2, 5, 2.2, t, b):.6f}" for t in (2, 6) for b in range(1, 10)]
        (self.folder / "powder.csv").write_text("# powder\nT (K),B (T),M (muB)\n" + "\n".join(rows))
        values = self.json("fit powder.csv --results dimer.h5")["minima"][0]["values"]
        for name, truth in {"J1": 2, "D": 5, "g": 2.2}.items():
            self.assertAlmostEqual(values[name] / truth, 1, delta=0.01)

    def test_a_transverse_term(self):
        for point in self.json("eval ising.h5 --couplings J=10,Delta=5.4 --quantity specific_heat "
                               "--temperature 2,5,20")["points"]:
            self.assertAlmostEqual(point["value"] / ising_chain_heat(10, 5.4, point["temperature"]), 1, delta=1e-3)

    def test_raising_status_and_export(self):
        def shapes(name):
            return json.loads(self.lcse(f"export {name}.h5 --format json"))["clusters"]
        (self.folder / "more.yaml").write_text("{lattice: ladder, series: {clusters: 6}}")
        self.lcse("run more.yaml --output ladder.h5")
        self.lcse("run more.yaml")
        self.assertEqual(shapes("ladder"), shapes("more"))
        self.assertEqual([one["unit"] for one in shapes("more")["units"]], ["sites", "dimers"])
        self.assertRegex(self.lcse("status ladder.h5"), r"clusters +order 6 of 6")
        self.assertIn("--format json", self.lcse("export ladder.h5 --format csv", status=2))
        self.assertIn("dimers", self.lcse("eval ladder.h5 --couplings J1=1,J2=1 --temperature 1 "
                                          "--cluster-unit triangles", status=2))

    def test_refusals_name_the_remedy(self):
        (self.folder / "large.yaml").write_text("{lattice: chain, spin: 15/2, single_ion: {xx: E}, "
                                                "series: {clusters: 5}}")
        message = self.lcse("run large.yaml", status=2)
        for part in ("1048576 states", "'clusters: 3'", "levels"):
            self.assertIn(part, message)
        (self.folder / "plain.yaml").write_text("{lattice: chain, spin: 1, single_ion: D, series: {field: 2}}")
        self.lcse("run plain.yaml")
        line = "eval plain.h5 --couplings J1=1,D=1 --temperature 5 --field 1 "
        self.assertIn("'clusters: 6'", self.lcse(line + "--direction x", status=2))
        self.assertIn("'clusters: 6'", self.lcse(line + "--method clusters", status=2))


if __name__ == "__main__":
    unittest.main()
