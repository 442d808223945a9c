"""Fits of simulated curves with what real samples add, and properties that every fit must have."""
import shutil
import subprocess
import sys
import unittest

import numpy as np

from program import PROGRAM, ROOT, ProgramCase

CURIE_UNIT = 0.375148  # N_A mu_B^2 / k_B in emu K / mol
R = 8.314463


class SampleCase(ProgramCase):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        shutil.copytree(ROOT / "tests/data/fit_faults", cls.folder, dirs_exist_ok=True)

    def fit(self, line):
        return self.json(f"fit {line} --threads 1")

    def write(self, name, header, rows):
        (self.folder / name).write_text("\n".join([header, *(",".join(map(str, row)) for row in rows), ""]))


class Terms(SampleCase):
    JOBS = {"chain": "lattice: {vectors: [[3.5, 0, 0], [0, 9, 0], [0, 0, 10]], sites: {Cu: [0, 0, 0]},\n"
                     "  bonds: [{coupling: J1, from: Cu, to: Cu, cell: [1, 0, 0]}]}\nion: Cu2+\n"
                     "series: {free_energy: 12, susceptibility: 12, field: 10, structure_factor: 10}",
            "layer": "lattice: anisotropic-triangular\nseries: {field: 8}",
            "dimer": "lattice: dimer\nspin: 7/2\nseries: {susceptibility: 10}"}

    def test_a_linear_term_in_the_specific_heat(self):
        fit = self.fit("linear_term.csv --results chain.h5")
        self.assert_finds(fit, 0.02, J1=10)
        self.assert_finds(fit, 0.5, linear_heat=0.005)

    def test_a_nuclear_term_which_can_be_switched_off(self):
        self.assert_finds(self.fit("nuclear.csv --results chain.h5"), 0.1, J1=1, nuclear_heat=0.15)
        held = self.fit("nuclear.csv --results chain.h5 --fix nuclear_heat=0")
        self.assertIn("a nuclear term in 1/T^2, but nuclear_heat is held", " ".join(held["warnings"]))

    def test_a_known_admixture(self):
        def silver(t):
            return 6.5e-4 * t + 1.7e-4 * t**3 * (1 + t**2 / 900) / (1 + t**4 / 3e5)
        points = self.json("eval chain.h5 --couplings J1=10 --quantity specific_heat --temperature 6:30:0.5")["points"]
        self.write("silver.csv", "T (K),C (J/mol/K)", [(t, silver(t)) for t in np.geomspace(2, 50, 30)])
        self.write("pellet.csv", "T (K),C 0 T (J/mol/K)",
                   [(p["temperature"], R * p["value"] + 2 * silver(p["temperature"])) for p in points])
        line = "pellet.csv --results chain.h5 --lattice-heat none --admixture silver.csv"
        self.assert_finds(self.fit(line + " --admixture-moles 2"), 0.01, **{"J1": 10, "admixture (pellet.csv)": 2})
        self.assertIn("--admixture-moles", self.lcse("fit " + line, status=2))

    def test_a_saturated_impurity_in_isotherms(self):
        fit = self.fit("ferro_impurity.dat --results chain.h5")
        self.assert_finds(fit, 0.05, **{"J1": 10, "saturated (ferro_impurity.dat)": 0.002})

    def test_demagnetisation(self):
        line = "demag.csv --results dimer.h5 --demagnetisation 0.8"
        self.assert_finds(self.fit(line + " --molar-volume 60"), 0.2, J1=0.1, g=2)
        self.assertIn("--molar-volume", self.lcse("fit " + line, status=2))

    def test_ac_data_in_a_bias_field_are_dm_dh(self):
        fit = self.fit("ac_bias.csv --results chain.h5 --plot ac.svg")
        self.assert_finds(fit, 0.05, J1=3, g=2.15)
        self.assertEqual(fit["curves"][0]["kind"], "differential_susceptibility")
        self.assertIn("AC susceptibility", (self.folder / "ac.svg").read_text(encoding="utf-8"))

    def test_arbitrary_units_have_a_free_scale(self):
        self.assert_finds(self.fit("pulsed.csv --results chain.h5"), 0.15, **{"J1": 10, "scale (pulsed.csv)": 37})

    def test_a_pattern_less_one_at_a_higher_temperature(self):
        self.assert_finds(self.fit("difference.csv --results chain.h5"), 0.15, J1=10)

    def test_the_search_finds_both_minima_of_a_specific_heat_in_one_field(self):
        fit = self.fit("one_field.csv --results chain.h5")
        self.assert_finds(fit, 0.1, J1=10, g=2.15)
        self.assertAlmostEqual(fit["minima"][1]["couplings"]["J1"], 6.7, delta=0.3)

    def test_of_equal_minima_the_one_where_the_series_is_surer_is_not_preferred(self):
        self.assert_finds(self.fit("Cp9T.csv --results layer.h5 --fix J1=6.1 --g 2.09"), 0.1, J2=14.9)


class Diagnosis(SampleCase):
    JOBS = {"haldane": "lattice: chain\nspin: 1\nseries: {susceptibility: 10}",
            "zigzag": "lattice: j1j2-chain\nspin: 1\nseries: {susceptibility: 9, field: 6}",
            "ising": "lattice: chain\ncouplings: {J1: {zz: J1}}\ng: {zz: gz}\nseries: {susceptibility: 10}",
            "cubic": "lattice: simple-cubic\nspin: 5/2\nseries: {susceptibility: 8, static_susceptibility: 8}"}

    def test_a_second_phase_is_named_first_and_no_tail_exceeds_the_cold_points(self):
        for options in ("", "--curie-tail"):
            fit = self.fit(f"s1_impure.csv --results haldane.h5 {options}")
            self.assert_finds(fit, 0.15, J1=20)
            self.assertLess(fit["minima"][0]["tail"], 2 * (0.0067 + 3e-4))  # chi T at 2 K, with some diamagnetism
            self.assertRegex(fit["warnings"][0], "does not describe.*a second magnetic phase")

    def test_the_reason_for_a_range_is_the_same_in_text_and_json(self):
        words = {"series": "the series is uncertain", "field": "saturates", "residuals": "turn systematic"}
        (self.folder / "strong.csv").write_text(
            "# H = 9 T\nT (K),chi (emu/mol)\n" + "".join(f"{t},{1.1 / (t + 1)}\n" for t in range(2, 300, 4)))
        for name, limit in [("s1_impure.csv", "series"), ("strong.csv", "field")]:
            line = f"{name} --results haldane.h5"
            self.assertEqual(self.fit(line)["curves"][0]["cold_limit"], limit)
            text = self.lcse(f"fit {line}")
            self.assertEqual([name for name, phrase in words.items() if phrase in text], [limit])
        self.assertNotIn("saturates", self.lcse("fit mf_chi.csv --results zigzag.h5"))

    def test_a_file_out_of_reach_changes_nothing(self):
        self.write("cold.csv", "T (K),B (T),M (muB)", [(0.5, b / 4, 0.04 * b) for b in range(1, 9)])
        alone, both = (self.fit(f"{files} --results zigzag.h5") for files in ("mf_chi.csv", "cold.csv mf_chi.csv"))
        self.assertIn("cold.csv is not fitted", " ".join(both["warnings"]))
        self.assertEqual(both["minima"], alone["minima"])

    def test_the_ordering_temperature_carries_the_error_of_the_coupling(self):
        best = self.fit("cw.csv --results cubic.h5")["minima"][0]
        self.assertAlmostEqual(best["ordering_temperature_error"] / best["ordering_temperature"],
                               best["errors"]["couplings"]["J1"] / best["couplings"]["J1"], delta=0.005)

    def test_t_cw_is_that_along_the_field_and_carries_the_error_of_the_coupling(self):
        fit = self.fit("ising_z.csv --results ising.h5 --direction z")
        self.assert_finds(fit, 0.02, J1=10, gz=13)
        best = fit["minima"][0]
        self.assertAlmostEqual(best["t_cw"], best["couplings"]["J1"] / 2, delta=0.002)
        self.assertAlmostEqual(best["errors"]["t_cw"], best["errors"]["couplings"]["J1"] / 2, delta=0.002)
        self.assertEqual(fit["warnings"], [])

    def test_a_g_that_no_doublet_has_names_the_factor_4_pi(self):
        self.assertRegex(self.fit("ising_si_z.csv --results ising.h5 --direction z")["warnings"][0], "gz = 46.*4 pi")


class Properties(SampleCase):
    """The curves are exact ones of dimers with J1 = 12 K, and J2 = 0 between them."""
    JOBS = {"chain": "lattice: alternating-chain\nseries: {susceptibility: 10, free_energy: 10, field: 6}"}

    def write_curves(self, seed, shuffled=False):
        random = np.random.RandomState(seed)
        t = np.geomspace(2, 300, 70)
        x = np.exp(12 / t)
        chi = CURIE_UNIT * 2.1**2 / (t * (3 + x)) + 0.004 * random.rand() / t
        heat = 1.5 * R * (12 / t)**2 * x / (3 + x)**2 + 2e-4 * t**3
        for name, header, values in [("a.csv", "chi (emu/mol)", chi), ("b.csv", "chi (emu/mol)", chi),
                                     ("c.csv", "C 0 T (J/mol/K)", heat[:40])]:
            rows = list(zip(t, values * (1 + 0.003 * random.randn(len(values)))))
            order = np.random.RandomState(seed).permutation(len(rows)) if shuffled else range(len(rows))
            self.write(name, "T (K)," + header, [rows[i] for i in order])

    def answer(self, line):
        return [(one["values"], one["errors"]["values"]) for one in self.fit(line)["minima"]]

    def test_the_order_of_files_and_rows_does_not_matter(self):
        for seed in range(3):
            self.write_curves(seed)
            expected = self.answer("a.csv b.csv c.csv")
            self.write_curves(seed, shuffled=True)
            self.assertEqual(self.answer("c.csv b.csv a.csv"), expected)

    def test_a_file_outside_the_range_changes_nothing(self):
        for seed in range(2):
            self.write_curves(seed)
            self.assertEqual(self.answer("a.csv c.csv --for c.csv --t-min 200"), self.answer("a.csv"))

    def test_more_curves_that_agree_make_no_error_larger(self):
        self.write_curves(5)
        alone, both = (self.answer(line)[0][1] for line in ("a.csv", "a.csv c.csv"))
        for name in ("J1", "J2"):
            self.assertLessEqual(both[name], alone[name])

    def test_it_says_which_couplings_the_data_need(self):
        self.write_curves(6)
        self.assertEqual(self.fit("a.csv c.csv")["needed"], {"J1": True, "J2": False})
        self.assertIn("The data need J1; they do not exclude J2 = 0", self.lcse("fit a.csv c.csv"))


class Bench(unittest.TestCase):
    def test_the_first_cases_of_the_bench_are_mostly_useful(self):
        table = subprocess.run([sys.executable, "-B", ROOT / "tools/fit_bench.py", PROGRAM, "--seeds", "0:20"],
                               capture_output=True, encoding="utf-8", check=True).stdout
        cells = next(line for line in table.splitlines() if line.startswith("| all")).split("|")
        self.assertLessEqual(float(cells[6].split()[0]), 5)  # confidently wrong: one of the twenty
        self.assertGreaterEqual(float(cells[7].split()[0]), 75)


if __name__ == "__main__":
    unittest.main()
