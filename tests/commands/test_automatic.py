"""Jobs that name no series, among them the worked examples. All data are simulated."""
import csv
import json
import math
import shutil
import unittest

import h5py

from program import ROOT, ProgramCase

EXAMPLES = ROOT / "jobs/examples"


class Automatic(ProgramCase):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        shutil.copytree(EXAMPLES, cls.folder, dirs_exist_ok=True)

    def stored_fit(self, name):
        with h5py.File(self.folder / f"{name}.h5") as file:
            return json.loads(file["fit/json"][()])

    def test_the_examples_in_the_manual_are_those_shipped(self):
        page = (ROOT / "docs/examples.md").read_text(encoding="utf-8")
        for job in EXAMPLES.glob("*.yaml"):
            self.assertIn(job.read_text(encoding="utf-8"), page)

    def test_a_chain_with_three_kinds_of_curve(self):
        printed = self.lcse("run chain.yaml")
        self.assertTrue(printed.startswith("Minimum 1\n"))
        self.assertIn("% for chain_heat.csv", printed.partition("\n\n")[0])
        fit = self.stored_fit("chain")
        self.assert_finds(fit, 0.1, J1=10, g=2.15)
        self.assertEqual(set(fit["chosen"]["series"]), {"free_energy", "susceptibility", "field"})
        report = (self.folder / "chain.html").read_text(encoding="utf-8")
        for part in ["lcse run chain.yaml", fit["version"], *fit["checksums"].values(), "1000 Oe"]:
            self.assertIn(part, report)
        self.assertIn("(j)", (self.folder / "chain.svg").read_text(encoding="utf-8"))
        self.assertEqual(self.lcse("resume chain.h5"), printed)

    def test_an_ion_in_a_crystal_field(self):
        self.assertIn("more time would not help", self.lcse("run ion.yaml"))
        fit = self.stored_fit("ion")
        self.assert_finds(fit, 0.1, B20=8, B40=-0.15)
        self.assertEqual(list(fit["chosen"]["series"]), ["clusters"])

    def test_distorted_data_of_a_molecule_fit_poorly_but_are_not_out_of_reach(self):
        rows = [f"{t},{(1.5 / (3 + math.exp(460 / t)) + 0.002) / t * (1 + 0.03 * math.sin(t / 40))}"
                for t in range(6, 290, 10)]
        (self.folder / "dimer.csv").write_text("\n".join(["T (K),chi (emu/mol)", *rows]))
        (self.folder / "dimer.yaml").write_text("lattice: dimer\nfit: {data: dimer.csv}")
        self.assertIn("clusters to size 2", self.lcse("run dimer.yaml"))
        warnings = " ".join(self.stored_fit("dimer")["warnings"])
        self.assertIn("does not describe", warnings)
        self.assertNotIn("reach", warnings)

    def test_diffuse_scattering(self):
        self.lcse("run diffuse.yaml")
        self.assert_finds(self.stored_fit("diffuse"), 0.1, J1=-30, J2=15, g=2.2)

    def test_a_job_from_the_lattice_command_goes_on_with_more_time(self):
        (self.folder / "own").mkdir()
        self.lcse("lattice show chain --job own/own.yaml --data chain_chi.csv")
        job = self.folder / "own/own.yaml"
        text = job.read_text()
        job.write_text(text + "time_budget: 0.001s\n")
        self.assertIn("more time may help", self.lcse("run own/own.yaml"))
        self.assertEqual(self.stored_fit("own")["chosen"]["series"], {"susceptibility": 4})
        job.write_text(text + "time_budget: 10m\n")
        self.assertIn("has settled", self.lcse("run own/own.yaml"))
        self.assert_finds(self.stored_fit("own"), 0.1, J1=10)

        self.lcse("fit chain_chi.csv --results own.h5 --curves curves.csv --plot one.svg --panel b --constant")
        with open(self.folder / "curves.csv", encoding="utf-8") as file:
            rows = list(csv.DictReader(file))
        self.assertEqual(len(rows), 60)
        for row in (row for row in rows if row["fitted"] == "1"):
            total = sum(float(row[name]) for name in ("magnet", "background", "residual"))
            self.assertAlmostEqual(total / float(row["data"]), 1, delta=1e-6)
            self.assertAlmostEqual(float(row["chi0"]) + float(row.get("tail", 0)), float(row["background"]), delta=1e-9)
        self.assertNotIn("(a)", (self.folder / "one.svg").read_text(encoding="utf-8"))
        self.assertIn("give a for", self.lcse("fit chain_chi.csv --results own.h5 --plot one.svg --panel z", status=2))

    def test_a_budget_beside_series_is_refused(self):
        (self.folder / "both.yaml").write_text("lattice: chain\ntime_budget: 1m\nseries: {susceptibility: 4}")
        self.assertIn("both.yaml:2: 'time_budget' is for", self.lcse("run both.yaml", status=2))


if __name__ == "__main__":
    unittest.main()
