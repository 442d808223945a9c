"""From a structure, or from the exchange of TB2J, to numbers. The files are made up."""
import os
import shutil
import subprocess
import unittest

from program import PROGRAM, ROOT, ProgramCase

LAYER = """data_layer
_cell_length_a 3.4
_cell_length_b 3.4
_cell_length_c 25
_cell_angle_gamma 120
_symmetry_space_group_name_H-M 'R -3 m H'
loop_
_atom_site_label
_atom_site_type_symbol
_atom_site_fract_x
_atom_site_fract_y
_atom_site_fract_z
Yb1 Yb3+ 0 0 0
Mn1 Mn2+ 0 0 0.5
"""


class Structures(ProgramCase):
    def run_shown(self, name, options):
        (self.folder / "layer.cif").write_text(LAYER)
        self.lcse(f"lattice show {options} --order 4 --job {name}.yaml")
        self.lcse(f"run {name}.yaml --threads 1")

    def value(self, line):
        return self.json("eval " + line)["points"][0]["value"]

    def test_the_exchange_of_tb2j_is_evaluated_as_it_is(self):
        shutil.copy(ROOT / "tests/fuzz/seeds/structure/exchange.out", self.folder)
        self.run_shown("dft", "exchange.out --spin 3/2 --cutoff 4.5")
        coupling = 2 * 9 * 11.604518 / 1.5**2
        line = "dft.h5 --temperature 2000"
        self.assertAlmostEqual(self.value(line) / self.value(f"{line} --couplings J1={coupling}"), 1, places=5)
        free = 1.25 / 2000
        self.assertAlmostEqual(self.value(line + " --couplings J1=0") / free, 1)

        job = self.folder / "dft.yaml"
        job.write_text(job.read_text() + "defaults: {J1: 0}\n")
        self.lcse("run dft.yaml --threads 1")
        self.assertAlmostEqual(self.value(line) / free, 1)

    def test_each_element_has_its_spin(self):
        self.run_shown("two", "layer.cif --magnetic Yb,Mn --cutoff 3.5 --spin Yb=1/2,Mn=5/2")
        curie = (1 / 2 * 3 / 2 + 5 / 2 * 7 / 2) / 6
        self.assertAlmostEqual(self.value("two.h5 --couplings J1=0,J2=0 --temperature 1"), curie)

    def test_rotated_matrices_leave_a_trigonal_layer_uniaxial(self):
        self.run_shown("layer", "layer.cif --magnetic Yb --cutoff 3.5 --spin 1/2 --anisotropy exchange")
        line = "layer.h5 --couplings J1=1,J1_zz=0.5,J1_xx=0.7,J1_yz=0.4 --temperature 10 --direction "
        along_x, across, along_z = (self.value(line + axis) for axis in ("x", "1,2,0", "z"))
        self.assertAlmostEqual(along_x / across, 1)
        self.assertLess(along_z, 0.95 * along_x)

    def test_a_rare_earth_brings_its_multiplet_into_the_job(self):
        (self.folder / "layer.cif").write_text(LAYER)
        self.lcse("lattice show layer.cif --magnetic Yb --cutoff 3.5 --anisotropy crystal_field --job ion.yaml")
        job = (self.folder / "ion.yaml").read_text()
        for part in ("spin: 7/2", "zz: 8/7", "B66: B66_Yb1", "clusters: 3", "axes:"):
            self.assertIn(part, job)
        self.assertIn("crystal field of Yb1 = {B20: B20_Yb1", self.lcse("lattice show ion.yaml"))

    def test_a_picture_warns_if_the_font_is_missing(self):
        (self.folder / "no_fonts.conf").write_text("<fontconfig></fontconfig>")
        (self.folder / "greek.yaml").write_text("lattice: chain\ncouplings: {J1: \u03b1}\nseries: {free_energy: 2}\n",
                                                encoding="utf-8")
        for more in ({}, {"FONTCONFIG_FILE": str(self.folder / "no_fonts.conf")}):
            shown = subprocess.run([PROGRAM, "lattice", "show", "greek.yaml", "--svg", "chain.png"], cwd=self.folder,
                                   env={**os.environ, **more}, capture_output=True, encoding="utf-8", check=True)
            self.assertEqual("install the font" in shown.stderr, bool(more))


if __name__ == "__main__":
    unittest.main()
