"""lcse data, and the crystal's axes from a structure file to a fit. All data are simulated."""
import subprocess
import unittest

import numpy as np

from program import PROGRAM, ProgramCase

CURIE_UNIT = 0.375148  # N_A mu_B^2 / k_B in emu K / mol
LABELS_ABOVE = "0 T,,9 T,\nT (K),C (J/mol/K),T (K),C (J/mol/K)\n2,1,2,4\n3,2,3,5\n4,3,4,6\n"
# Body-centred and monoclinic, so that the primitive vectors are not the axes, and c* is not c.
CIF = """data_made_up
_cell_length_a 3.5
_cell_length_b 7
_cell_length_c 9
_cell_angle_alpha 90
_cell_angle_beta 120
_cell_angle_gamma 90
_symmetry_space_group_name_H-M 'I 1 2/m 1'
loop_
_atom_site_label
_atom_site_fract_x
_atom_site_fract_y
_atom_site_fract_z
Cu1 0 0 0
"""


class Data(ProgramCase):
    def data(self, *arguments):
        result = subprocess.run([PROGRAM, "data", *arguments], cwd=self.folder, capture_output=True, encoding="utf-8")
        self.assertEqual(result.returncode, 0, result.stderr)
        return result.stdout, result.stderr

    def test_curves_are_listed_and_drawn(self):
        (self.folder / "heat.csv").write_text(LABELS_ABOVE)
        text, warnings = self.data("heat.csv", "--plot", "heat.svg")
        self.assertIn("heat.csv: specific heat, 2 curves", text)
        self.assertRegex(text, r"2  9 T, column 4 .*\n +3 points, T = 2 to 4 K, C = 4 to 6 J/K/mol spin")
        self.assertEqual(warnings, "")
        self.assertIn("9 T", (self.folder / "heat.svg").read_text())
        self.assertIn("is the data file", self.lcse("data heat.csv --csv heat.csv", status=2))
        self.assertIn("no curve is at that of --field", self.lcse("data heat.csv --field 5T", status=2))

    def test_a_choice_that_a_fit_needs_is_a_warning(self):
        (self.folder / "two.csv").write_text("T,chi 1 kOe (emu/mol),chi 5 T (emu/mol)\n2,1,4\n3,2,5\n4,3,6\n")
        text, warnings = self.data("two.csv")
        self.assertIn("1  1 kOe", text)
        self.assertIn("choose with --sweep", warnings)

    def test_the_clean_table_reads_back_unchanged(self):
        for text, options in [(LABELS_ABOVE, ["--spins-per-formula", "2"]),
                              ("T,chiT H||c*,chiT H ⊥ c\n2,1,4\n3,2,5\n4,3,6\n", ["--unit", "emu K/mol"]),
                              ("1 2 9\n2 3 8\n3 5 7\n", ["--columns", "H (kOe); M 2 K (a.u.); M 5 K (a.u.)"]),
                              ("Q,I(10K)-I(60K),error\n1,-2,0.1\n2,3,0.1\n", []),
                              ("T,h,k,l,I\n5,1,0,0.5,7\n5,2,0,0.5,8\n", [])]:
            (self.folder / "raw.txt").write_text(text)
            self.data("raw.txt", "--csv", "once.csv", *options)
            self.assertEqual(self.data("once.csv", "--csv", "twice.csv")[1], "")
            self.assertEqual((self.folder / "once.csv").read_text(), (self.folder / "twice.csv").read_text())


class Axes(ProgramCase):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        (cls.folder / "cell.cif").write_text(CIF)
        lattice = "lattice: {cif: cell.cif, magnetic: Cu, cutoff: 4}\n"
        (cls.folder / "g.yaml").write_text(lattice + "g: [[gx, 0, 0], [0, gy, 0], [0, 0, gz]]\n"
                                           "series: {susceptibility: 4}\n")
        (cls.folder / "k.yaml").write_text(lattice + "series: {structure_factor: 8}\n")
        for name in "gk":
            cls.lcse(f"run {name}.yaml --threads 1")

    def test_eval_and_fit_agree_on_directions(self):
        # Free spins with g = 2, 3 and 4 along x, y and z. The cell has a along x, and c at 120 degrees to it.
        for direction, g_squared in [("a", 4), ("c", 13), ("c*", 16), ("(100)", 7), ("perp_c*", 6.5)]:
            chi = CURIE_UNIT * g_squared / 4
            point = self.json(f"eval g.h5 --couplings J1=0,gx=2,gy=3,gz=4 --temperature 1 --molar "
                              f"--direction {direction}")["points"][0]
            self.assertAlmostEqual(point["value"], chi, places=4, msg=direction)
            rows = "".join(f"{t},{chi / t * (1 + 1e-4 * np.sin(t))}\n" for t in range(10, 300, 20))
            (self.folder / "free.csv").write_text("T (K),chi (emu/mol)\n" + rows)
            fit = self.json(f"fit free.csv --results g.h5 --direction {direction} --fix J1=0,gx=2,gy=3,tail=0,chi0=0"
                            " --bound gz=3.99:4.01")
            self.assertLess(fit["minima"][0]["rms"], 3e-4, direction)

    def test_indices_are_those_of_the_crystal(self):
        # Chains along a with J = 1 K at 10 K, to second order in x = J / T.
        x = 0.1
        rows = "".join(f"10,{h},{h / 3},{1 - h},"
                       f"{1 - (x / 2 + x * x / 8) * np.cos(2 * np.pi * h) + x * x / 8 * np.cos(4 * np.pi * h)}\n"
                       for h in np.linspace(0, 2, 40))
        (self.folder / "hkl.csv").write_text("T (K),h,k,l,I\n" + rows)
        fit = self.json("fit hkl.csv --results k.h5 --ion none --fix J1=1")
        self.assertLess(fit["minima"][0]["rms"], 1e-3)

    def test_eval_takes_the_indices_of_the_crystal(self):
        line = "eval k.h5 --couplings J1=1 --temperature 10 --hkl --k "
        values = [self.json(line + k)["points"][0]["value"] for k in ("0,0.3,0.7", "1,0,0", "1/2,0,0", "1/2,0.2,0.9")]
        self.assertAlmostEqual(values[0], values[1])
        self.assertAlmostEqual(values[2], values[3])
        self.assertAlmostEqual(values[2] - values[0], 0.025, places=2)

    def test_a_job_can_describe_the_columns(self):
        (self.folder / "bare.txt").write_text("".join(f"7 {t} {0.4 / (t + 1)}\n" for t in range(10, 300, 20)))
        (self.folder / "bare.yaml").write_text("lattice: chain\nseries: {susceptibility: 8}\n"
                                               "fit: {data: bare.txt, columns: {2: T (K), 3: chi (emu/mol)}}\n")
        self.assertIn("chi from column 3", self.lcse("run bare.yaml --threads 1"))


if __name__ == "__main__":
    unittest.main()
