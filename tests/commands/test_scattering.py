"""chi(k), frequency moments, S(k, omega) and powders, against exact results. It prints the figures of the manual."""
import math
import os
import re
import subprocess
import unittest
from itertools import groupby

import numpy as np
from program import PROGRAM, ROOT, ProgramCase, reference

KELVIN_PER_MEV = 11.604518
# Dimers of Cu2+, 3 angstroms long, in a cubic cell.
DIMERS = """data_dimers
_cell_length_a 10
_cell_length_b 10
_cell_length_c 10
_cell_angle_alpha 90
_cell_angle_beta 90
_cell_angle_gamma 90
_symmetry_space_group_name_H-M 'P -1'
loop_
_atom_site_label
_atom_site_type_symbol
_atom_site_fract_x
_atom_site_fract_y
_atom_site_fract_z
Cu1 Cu2+ 0.15 0 0
"""
UNLIKE_PAIR = """lattice:
  vectors: [[4]]
  sites: {Cu: {position: [0], spin: 1/2, g: gCu}, Ni: {position: [0.25], spin: 1, g: gNi}}
  bonds: [{coupling: J, from: Cu, to: Ni}]
"""


def job(lattice, order):
    return f"{lattice}\nseries: {{structure_factor: {order}, static_susceptibility: {order}, dynamics: {order}}}\n"


def column(output, key="value"):
    return np.array([point[key] for point in output["points"]])


def copper_form_factor(q):
    s2 = (q / (4 * math.pi)) ** 2
    return 0.0232 * np.exp(-34.9686 * s2) + 0.4023 * np.exp(-11.564 * s2) + 0.5882 * np.exp(-3.8428 * s2) - 0.0137


class Spectra(ProgramCase):
    JOBS = {name: job(f"lattice: {name}", order) for name, order in [("chain", 12), ("square", 10), ("triangular", 10)]}
    CHAIN = "eval chain.h5 --couplings J1=2"

    def test_detailed_balance_and_sum_rules(self):
        place = f"{self.CHAIN} --temperature 3 --k 0.3"
        spectrum = self.json(f"{place} --quantity dynamic_structure_factor --omega=-30:30:0.05")
        omega, values = column(spectrum, "omega"), column(spectrum)
        self.assertTrue((values >= 0).all())
        np.testing.assert_allclose(values[::-1], values * np.exp(-omega / 3), rtol=1e-9, atol=1e-30)
        for power in range(5):
            moment = column(self.json(f"{place} --quantity frequency_moment --power {power}"))[0]
            self.assertAlmostEqual(0.05 * values @ omega ** power / moment, 1, delta=1e-3)
        kubo = 0.05 * values @ np.where(abs(omega) < 1e-9, 1 / 3, -np.expm1(-omega / 3) / (omega + 1e-300))
        self.assertAlmostEqual(kubo / column(self.json(f"{place} --quantity static_susceptibility"))[0], 1, delta=1e-3)

    def test_spectra_of_small_clusters(self):
        fine, coarse = np.linspace(-8, 8, 321), np.linspace(-5, 5, 41)
        rows = sorted(reference("exact_spectra.csv"), key=lambda row: (row["lattice"], row["temperature"]))
        for (lattice, temperature), same in groupby(rows, lambda row: (row["lattice"], row["temperature"])):
            misplaced, stated = [], []
            for row in same:
                output = self.json(f"eval {lattice}.h5 --couplings J1=1 --temperature {temperature} --omega=-8:8:0.05 "
                                   f"--quantity dynamic_structure_factor --k {row['h'].replace(' ', ',')}")
                blur = float(row["blur"])
                gaussian = np.exp(-np.subtract.outer(coarse, fine) ** 2 / (2 * blur ** 2))
                exact = np.array(row["values"].split(), float)
                found = gaussian @ column(output) * 0.05 / (blur * math.sqrt(2 * math.pi))
                misplaced.append(abs(found - exact).sum() / (2 * exact.sum()))
                stated.append(output["termination_sensitivity"])
            print(lattice, temperature, "misplaced", np.round(misplaced, 3), "sensitivity", np.round(stated, 3))
            # At T = J the clusters in two dimensions are too small to be more than a rough check.
            self.assertLess(max(misplaced), 0.015 if lattice == "chain" else 0.25 if temperature == "1" else 0.08)

    def test_a_conserved_spin_has_no_line(self):
        output = self.json(f"{self.CHAIN} --temperature 3 --k 0 --k 1 --quantity dynamic_structure_factor")
        self.assertFalse(column(output).any())
        self.assertIn("delta function", output["notes"][0])

    def test_a_poor_fraction_is_warned_of(self):
        spectrum = f"{self.CHAIN} --k 1/2 --quantity dynamic_structure_factor --temperature 4"
        self.assertNotIn("warnings", self.json(spectrum))
        self.assertIn("termination", self.json(f"{spectrum} --order 4")["warnings"][0])

    def test_a_powder_spectrum_has_the_weight_of_the_powder(self):
        place = "eval square.h5 --couplings J1=11.604518 --temperature 25 --powder 2,4 --ion Cu2+"
        spectrum = self.json(f"{place} --quantity dynamic_structure_factor --omega=-12:12:0.05meV")
        np.testing.assert_allclose(0.05 * column(spectrum).reshape(2, -1).sum(1), column(self.json(place)), rtol=0.02)
        values = column(spectrum)[:481]
        self.assertAlmostEqual(values[260] / values[220], math.exp(KELVIN_PER_MEV / 25), places=5)

    def test_a_drawn_map_prints_a_summary(self):
        spectrum = "--quantity dynamic_structure_factor"
        for options, word in [("--map", "Peak at T = 2: h = (0.5, 0.5)"), ("--plane 0,0:1,1:1,-1", "Peak at T = 2"),
                              (f"{spectrum} --path 0,0:1/2,1/2", "termination_sensitivity"),
                              (f"{spectrum} --map --omega 0,1", "termination_sensitivity"),
                              (f"{spectrum} --powder 0.5:4:0.5", "termination_sensitivity")]:
            text = self.lcse(f"eval square.h5 --couplings J1=1 --temperature 2 --resolution 6 {options} --plot map.svg")
            self.assertIn(word, text)
            self.assertLess(len(text.splitlines()), 20)
            self.assertNotIn("nan", (self.folder / "map.svg").read_text(encoding="utf-8"))

    def test_the_manual_leads_to_its_picture(self):
        page = (ROOT / "docs/scattering.md").read_text(encoding="utf-8")
        commands, shown = re.findall(r"(?ms)^```\w+\n(.*?)^```$", page)[:2]
        printed = subprocess.check_output(["sh", "-ec", commands], cwd=self.folder, encoding="utf-8",
                                          stderr=subprocess.PIPE,
                                          env={**os.environ, "PATH": f"{PROGRAM.parent}:{os.environ['PATH']}"})
        for part in shown.split("...\n"):
            self.assertIn(part, printed)
        self.assertIn("meV", (self.folder / "spectrum.svg").read_text(encoding="utf-8"))

    def test_the_other_commands_of_the_manual_are_served_by_its_jobs(self):
        page = (ROOT / "docs/scattering.md").read_text(encoding="utf-8")
        for commands in re.findall(r"(?ms)^```sh\n(.*?)^```$", page)[1:]:
            subprocess.run(["sh", "-ec", commands], cwd=self.folder, check=True, capture_output=True,
                           env={**os.environ, "PATH": f"{PROGRAM.parent}:{os.environ['PATH']}"})

    def test_refusals_name_the_remedy(self):
        for options, remedy in [("--quantity frequency_moment", "--power 2"),
                                ("--quantity frequency_moment --power 13", "'dynamics: 14'"),
                                ("--k 0.5 --omega 1", "dynamic_structure_factor"),
                                ("--k 0.5 --quantity dynamic_structure_factor --omega 1THz", "meV"),
                                ("--powder 1 --ion Cu7+", "Cu2+"), ("--powder=-1", "negative"),
                                ("--k 0.5 --powder 1", "only one"), ("--quantity energy --powder 1", "wave vector")]:
            self.assertIn(remedy, self.lcse(f"{self.CHAIN} --temperature 3 {options}", status=2))


class Clusters(ProgramCase):
    JOBS = {"unlike": job(UNLIKE_PAIR, 12), "plain": "lattice: chain\nseries: {susceptibility: 4}\n"}

    def test_a_powder_of_copper_dimers(self):
        (self.folder / "dimers.cif").write_text(DIMERS)
        (self.folder / "cif.yaml").write_text(job("lattice: {cif: dimers.cif, magnetic: Cu, cutoff: 4}", 12))
        self.lcse("run cif.yaml")
        place = "eval cif.h5 --couplings J1=1meV --temperature 15 --powder 0.25:4:0.25"
        q = np.arange(1, 17) / 4
        triplet = math.exp(-KELVIN_PER_MEV / 15)
        bare = 0.25 + (triplet - 1) / (4 + 12 * triplet) * np.sin(3 * q) / (3 * q)
        np.testing.assert_allclose(column(self.json(place)), bare * copper_form_factor(q) ** 2, rtol=1e-6)
        np.testing.assert_allclose(column(self.json(place + " --ion none")), bare, rtol=1e-6)
        spectrum = self.json(f"{place} --quantity dynamic_structure_factor")
        self.assertIn("omega in meV", spectrum["units"])
        self.assertIn("sharp lines", spectrum["warnings"][0])

    def test_a_pair_of_unlike_spins(self):
        """Its doublet lies 3/2 below its quartet. The lines between them have the strength 4/9 |1 - exp(ik)|^2."""
        k, temperature, gap = 1.1, 2.5, 1.5
        upper = math.exp(-gap / temperature)
        states = 2 * (2 + 4 * upper)
        phase = complex(math.cos(k), math.sin(k))
        elastic = (abs(-1 / 3 + 4 / 3 * phase) ** 2 / 2 + 5 * upper * abs(1 / 3 + 2 / 3 * phase) ** 2) / states
        line = 4 / 9 * abs(1 - phase) ** 2 / states
        expected = {"structure_factor": elastic + line * (1 + upper),
                    "static_susceptibility": elastic / temperature + 2 * line * (1 - upper) / gap,
                    **{f"frequency_moment --power {r}": line * gap ** r * (1 + (-1) ** r * upper) for r in (1, 2, 3)}}
        for quantity, value in expected.items():
            output = self.json(f"eval unlike.h5 --couplings J=1 --temperature {temperature} --k {k} --cartesian "
                               f"--quantity {quantity}")
            self.assertAlmostEqual(column(output)[0] / value, 1, delta=1e-6, msg=quantity)

    def test_a_powder_weighs_each_site_with_its_g(self):
        free = "eval unlike.h5 --temperature 1 --powder 1 --couplings J=0"
        self.assertAlmostEqual(column(self.json(free + ",gCu=2,gNi=3"))[0], (4 / 4 + 9 * 2 / 3) / 2)
        self.assertIn("without g", self.json(free)["notes"][0])

    def test_a_missing_series_is_refused_with_its_line(self):
        for quantity, line in [("structure_factor", "structure_factor"), ("dynamic_structure_factor", "dynamics"),
                               ("static_susceptibility",) * 2, ("frequency_moment --power 2", "dynamics")]:
            message = self.lcse(f"eval plain.h5 --couplings J1=1 --temperature 2 --k 0.5 --quantity {quantity}", 2)
            self.assertIn(f"'{line}: 10'", message)


if __name__ == "__main__":
    unittest.main()
