"""A small job taken through every command, as a user would."""
import csv
import json
import subprocess
import sys
import unittest
from fractions import Fraction

from program import PROGRAM, ROOT, ProgramCase


class Commands(ProgramCase):
    JOBS = {"chain": "lattice: chain\nspin: symbolic\n"
                     "series: {free_energy: 6, susceptibility: 6, structure_factor: 4}\n"}

    def test_version_names_the_kernel_and_the_mpi_library(self):
        self.assertRegex(self.lcse("--version"), r"\Alcse \d+\.\d+\.\d+\nSIMD: \w+.*\nMPI: \w+.*\n\Z")

    def test_the_manual_is_current(self):
        check = subprocess.run([sys.executable, ROOT / "tools/make_manual.py", "--check", PROGRAM],
                               capture_output=True, encoding="utf-8")
        self.assertEqual(check.returncode, 0, check.stderr)

    def test_each_help_has_an_example(self):
        for command in ["run", "resume", "status", "export", "eval", "fit", "lattice"]:
            self.assertRegex(self.lcse(f"{command} --help"), rf"(?s)\nExample:\n.*lcse {command}")

    def test_export_evaluates_a_symbolic_spin(self):
        symbolic = json.loads(self.lcse("export --format json"))
        self.assertEqual(symbolic["susceptibility"]["terms"][1],
                         {"powers": [1], "spin_power": 2, "coefficient": "-2/9"})
        half = json.loads(self.lcse("export chain.h5 --format json --spin 1/2"))
        self.assertEqual(half["spin"], "1/2")
        self.assertEqual(half["susceptibility"]["terms"][1], {"powers": [1], "coefficient": "-1/8"})

    def test_csv_correlators_add_up_to_the_susceptibility(self):
        lines = self.lcse("export --format csv --spin 1").splitlines()
        rows = list(csv.DictReader(line for line in lines if not line.startswith("#")))

        def fourth_order(series):
            return sum(Fraction(row["coefficient"]) for row in rows if row["series"] == series and row["J1"] == "4")
        self.assertNotEqual(fourth_order("susceptibility"), 0)
        self.assertEqual(fourth_order("structure_factor"), fourth_order("susceptibility"))

    def test_export_keeps_one_series(self):
        code = self.lcse("export --format mathematica --series free_energy")
        self.assertIn("freeEnergy[beta_, J1_, S_] :=", code)
        self.assertNotIn("susceptibility[", code)

    def test_export_refuses_what_the_file_lacks(self):
        (self.folder / "other").mkdir()
        (self.folder / "other/job.yaml").write_text("lattice: chain\nseries: {free_energy: 2}\n")
        self.lcse("run other/job.yaml --output other/job.h5")
        self.assertIn("no susceptibility", self.lcse("export other/job.h5 --format csv --series susceptibility", 2))
        self.assertIn("are for spin 1/2", self.lcse("export other/job.h5 --format csv --spin 1", 2))

    def test_export_names_the_remedy(self):
        self.assertIn("--format mathematica, csv, json or python", self.lcse("export", 2))
        self.assertIn("mathematica", self.lcse("export --format xml", 2))
        self.assertIn("free_energy", self.lcse("export --format csv --series heat", 2))
        self.assertIn("1/2, 1, 3/2", self.lcse("export --format csv --spin 0.7", 2))

    def test_eval_explains_couplings_separated_by_spaces(self):
        self.assertIn("with commas", self.lcse("eval --spin 1 --couplings J1=1 J2=2 --temperature 5", 2))

    def test_a_fit_to_evaluated_chi_t_finds_the_coupling_and_g(self):
        temperatures = ",".join(str(t) for t in range(30, 130, 10))
        points = json.loads(self.lcse(f"eval --spin 1/2 --couplings J1=10 --temperature {temperatures} "
                                      "--quantity susceptibility --format json"))["points"]
        rows = [f"{p['temperature']};{0.375148 * 2.2**2 * p['value'] * p['temperature']}\n" for p in points]
        (self.folder / "data.csv").write_text("T (K);chi*T (emu K/mol)\n" + "".join(rows).replace(".", ","))
        best = json.loads(self.lcse("fit data.csv --spin 1/2 --format json"))["minima"][0]
        self.assertAlmostEqual(best["couplings"]["J1"], 10, delta=0.01)
        self.assertAlmostEqual(best["g"], 2.2, delta=0.001)


if __name__ == "__main__":
    unittest.main()
