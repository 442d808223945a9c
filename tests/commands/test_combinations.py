"""Features that meet: a remedy must work for the model at hand, and no format may hide a doubt."""
import subprocess
import unittest

from program import PROGRAM, ProgramCase

RHOMBIC = "lattice: chain\nspin: 1\nsingle_ion: {D: D, E: E}\n"
DM = "couplings: {J1: {isotropic: J, dm: [0, 0, D]}}\n"


class Combinations(ProgramCase):
    JOBS = {"rhombic": RHOMBIC + "series: {free_energy: 4}",
            "axial": "lattice: chain\nspin: 1\nsingle_ion: D\nseries: {free_energy: 6, field: 6}",
            "chain": "lattice: chain\nseries: {free_energy: 6, structure_factor: 6, static_susceptibility: 6}"}

    def messages(self, line):
        return subprocess.run([PROGRAM, *line.split()], cwd=self.folder, capture_output=True, encoding="utf-8",
                              check=True).stderr

    def test_no_series_is_recommended_that_the_model_cannot_have(self):
        line = "eval rhombic.h5 --couplings J1=1,D=1,E=0.1 --temperature 5 "
        for options, reason in [("--field 1", "conserves the total Sz"), ("--k 1/2", "isotropic bonds")]:
            message = self.lcse(line + options, status=2)
            self.assertIn(reason, message)
            self.assertNotIn("under 'series:'", message)
        self.assertIn("put 'susceptibility: 10' under 'series:'", self.lcse(line, status=2))

    def test_a_series_that_was_cut_short_is_not_called_missing(self):
        line = "eval chain.h5 --couplings J1=1 --temperature 1 --quantity entropy --ground-state T^1 --order 4"
        self.assertIn("only to order 4", self.lcse(line, status=2))

    def test_a_job_is_refused_for_all_its_series_at_once(self):
        (self.folder / "all.yaml").write_text(RHOMBIC + "series: {field: 4, static_susceptibility: 4, dynamics: 4}")
        message = self.lcse("run all.yaml", status=2)
        for name in ["'field'", "'static_susceptibility'", "'dynamics'"]:
            self.assertIn(name, message)

    def test_a_dm_term_on_bonds_of_unknown_direction_is_warned_of(self):
        written = "{vectors: [[1]], sites: {A: [0]}, bonds: [{coupling: J1, from: A, to: A, cell: [1]}]}"
        for job, warned in [("lattice: kagome\n" + DM, True), (f"lattice: {written}\n" + DM, False),
                            ("lattice: kagome\ncouplings: {J1: {xxz: [J, Jz]}}\n", False)]:
            (self.folder / "dm.yaml").write_text(job + "series: {free_energy: 2}")
            for command in ["run dm.yaml --dry-run", "lattice show dm.yaml"]:
                self.assertEqual("DM part" in self.messages(command), warned, (job, command))

    def test_csv_leaves_its_notes_on_standard_error(self):
        line = "eval chain.h5 --couplings J1=1 --temperature 1 --quantity entropy --format csv"
        self.assertEqual(self.messages(line.replace("ture 1", "ture 9")), "")
        self.assertIn("ground_energy = ", self.messages(line + " --ground-state T^1"))

    def test_an_energy_that_passes_through_zero_stays_trusted(self):
        line = "eval axial.h5 --couplings J1=1,D=0.3 --temperature 5:9:0.01 --quantity energy --field 0.01"
        points = self.json(line)["points"]
        self.assertLess(points[0]["value"] * points[-1]["value"], 0)
        self.assertTrue(all(point["trusted"] for point in points))

    def test_a_path_marks_what_is_not_trusted(self):
        for temperature, marked in [(9, False), (0.5, True)]:
            self.lcse(f"eval chain.h5 --couplings J1=1 --temperature {temperature} --path 0:1/2 --plot path.svg")
            self.assertEqual("not trusted" in (self.folder / "path.svg").read_text(encoding="utf-8"), marked)

    def test_chi_of_k_is_molar_like_chi(self):
        line = "eval chain.h5 --couplings J1=1 --temperature 5 --quantity static_susceptibility --k 0"
        self.assertEqual(self.json(line + " --g 2 --molar")["points"], self.json(line + " --g 2")["points"])
        self.assertIn("add --g", self.lcse(line + " --molar", status=2))


if __name__ == "__main__":
    unittest.main()
