"""The tensor chi_ab(k) of anisotropic models, and the order that it points to. It prints the manual's figures."""
import math
import runpy
import unittest

import numpy as np
from program import ROOT, ProgramCase


def job(lattice, matrix, order, more=""):
    return f"lattice: {lattice}\ncouplings: {{J1: {matrix}}}\nseries: {{static_susceptibility: {order}{more}}}\n"


SPIRAL = """lattice:
  vectors: [[1, 0, 0], [0, 1, 0], [0, 0, 1]]
  sites: {A: [0, 0, 0]}
  bonds:
    - {coupling: J, from: A, to: A, cell: [1, 0, 0]}
    - {coupling: J, from: A, to: A, cell: [0, 1, 0]}
    - {coupling: {xx: K, yy: K, zz: K, xy: D, yx: -D}, from: A, to: A, cell: [0, 0, 1]}
series: {static_susceptibility: 7}
"""
PYROCHLORE = (ROOT / "jobs/pyrochlore_anisotropic.yaml").read_text(encoding="utf-8").split("series:")[0]


class Anisotropic(ProgramCase):
    JOBS = {"square": job("square", "{zz: J}", 12, ", susceptibility: 12"), "cubic": job("simple-cubic", "{zz: J}", 10),
            "xxz": job("simple-cubic", "{xxz: [J, Jz]}", 8), "layer": job("square", "{xxz: [J, Jz]}", 8),
            "chain": job("chain", "{xx: J, xz: J, zx: J, zz: J}", 10), "spiral": SPIRAL,
            "pyrochlore": PYROCHLORE + "series: {static_susceptibility: 5}"}

    def ordering(self, name, couplings):
        output = self.json(f"eval {name}.h5 --couplings {couplings} --quantity ordering_temperature")
        print(name, couplings, {key: output["points"][0][key] for key in ("value", "spread")})
        return {**output, **output["points"][0]}

    def test_the_ising_models_order_where_they_are_known_to(self):
        # Onsager's exact value, and K = 0.2216546 from Monte Carlo. For spins 1/2, T = J / 4 K.
        for name, exact, gamma in [("square", 0.5 / math.log(1 + math.sqrt(2)), 1.75),
                                   ("cubic", 0.25 / 0.2216546, 1.237)]:
            for coupling, h in [(1, 0.5), (-1, 0)]:
                found = self.ordering(name, f"J={coupling}")
                self.assertAlmostEqual(found["value"], exact, delta=min(0.01 * exact, 2 * found["spread"]))
                np.testing.assert_allclose(np.abs(found["ordering_h"]), h, atol=1e-3)
                self.assertEqual((found["ordering_direction"], found["ordering_exponent"]), ([0, 0, 1], gamma))
        text = self.lcse("eval square.h5 --couplings J=1 --quantity ordering_temperature")
        for words in ("h = (0.5, 0.5) in reciprocal lattice units", "radians per unit of length", "along (0, 0, 1)"):
            self.assertIn(words, text)

    def test_the_exponent_follows_the_symmetry_at_the_given_couplings(self):
        plane = self.ordering("xxz", "J=-1,Jz=0")
        self.assertEqual((plane["ordering_plane_normal"], plane["ordering_exponent"]), ([0, 0, 1], 1.318))
        isotropic = self.ordering("xxz", "J=0.7,Jz=0.7")
        self.assertEqual(isotropic["ordering_exponent"], 1.396)
        self.assertNotIn("ordering_direction", isotropic)
        self.assertAlmostEqual(isotropic["value"], 0.7 * 0.946, delta=2 * isotropic["spread"])

    def test_a_layer_orders_only_along_an_easy_axis(self):
        self.assertEqual(self.ordering("layer", "J=0.3,Jz=1")["ordering_direction"], [0, 0, 1])
        for couplings in ("J=0.7,Jz=0.7", "J=1,Jz=0.3"):
            self.assertIn("easy axis", self.ordering("layer", couplings)["notes"][0])

    def test_a_dzyaloshinskii_moriya_term_gives_a_spiral(self):
        found = self.ordering("spiral", "J=-1,K=-0.8,D=0.6")
        np.testing.assert_allclose(np.abs(found["k"]), [0, 0, math.atan(0.75)], atol=1e-3)
        self.assertEqual((found["ordering_plane_normal"], found["ordering_exponent"]), ([0, 0, 1], 1.318))

    def test_the_moments_of_a_pyrochlore_point_all_in_or_all_out(self):
        """These couplings are Ising bonds between the local axes of the sites."""
        found = self.ordering("pyrochlore", "J1=1,J2=-1,J3=1,J4=1")
        axes = np.array(list(found["ordering_site_directions"].values())) * math.sqrt(3)
        np.testing.assert_allclose(axes * axes[0, 0], [[1, 1, 1], [1, -1, -1], [-1, 1, -1], [-1, -1, 1]], atol=1e-3)
        # They map to the Ising model with six neighbours on that lattice, and have its exponent.
        self.assertEqual(found["ordering_exponent"], 1.237)

    def test_the_tensor_of_an_ising_chain_with_a_tilted_axis(self):
        """The bond is 2 J (n.S)(n.S), with n along (1, 0, 1)."""
        k, beta = 1.1, 1 / 1.5
        t = -math.tanh(beta / 2)
        along = beta / 4 * (1 - t * t) / (1 - 2 * t * math.cos(k) + t * t)
        across = (math.tanh(beta / 2) + beta / 2 / math.cosh(beta / 2) ** 2) / 4
        line = f"eval chain.h5 --couplings J=1 --temperature 1.5 --quantity static_susceptibility --k {k} --cartesian"
        point = self.json(line + " --tensor")["points"][0]
        mean, half = (along + across) / 2, (along - across) / 2
        np.testing.assert_allclose([point["tensor"][name] for name in ("xx", "yy", "zz", "xy", "xz", "yz")],
                                   [mean, across, mean, 0, half, 0], atol=1e-7)
        self.assertAlmostEqual(point["value"], (along + 2 * across) / 3)
        self.assertAlmostEqual(self.json(line + " --direction 1,0,1")["points"][0]["value"], along)
        (self.folder / "chain.py").write_text(self.lcse("export chain.h5 --format python"), encoding="utf-8")
        exported = runpy.run_path(str(self.folder / "chain.py"))["static_susceptibility"]
        self.assertAlmostEqual(float(exported([k], 1.5, {"J": 1}, direction=[1, 0, 1])), along)

    def test_a_fit_stays_above_the_transition_of_an_ising_layer(self):
        points = self.json("eval square.h5 --couplings J=20 --temperature 14:150:2 --direction z --g 2")["points"]
        rows = [(t, points[0]["value"] * (t / 14) ** 0.3) for t in np.arange(9, 14, 0.25)]
        rows += [(point["temperature"], point["value"]) for point in points]
        noise = 1 + 0.002 * np.random.RandomState(1).randn(len(rows))
        (self.folder / "chi.csv").write_text(
            "T (K),chi (emu/mol)\n" + "".join(f"{t},{chi * factor}\n" for (t, chi), factor in zip(rows, noise)))
        fit = self.json("fit chi.csv --results square.h5 --direction z")
        best = fit["minima"][0]
        self.assertAlmostEqual(best["ordering_temperature"], 20 * 0.5673, delta=0.5)
        self.assertGreater(fit["t_min"], best["ordering_temperature"])


if __name__ == "__main__":
    unittest.main()
