"""Results files that earlier versions wrote open whole, and can be carried on."""

import filecmp
import json
import re
import shutil
import unittest
from pathlib import Path

import h5py

from harness import LCSE, ProgramTest

HERE = Path(__file__).resolve().parent
FINISHED = sorted(path.stem for path in HERE.glob("format_*.json"))
KILLED = sorted(path.stem for path in HERE.glob("format_*.h5") if path.stem not in FINISHED)


class KeptFiles(ProgramTest):
    def export(self, name):
        return json.loads(self.call(LCSE, "export", name, "--format", "json").stdout)

    def assert_holds(self, whole, part, place=""):
        """Later versions may add keys, but must keep all that there were."""
        if isinstance(part, dict):
            for key, value in part.items():
                self.assertIn(key, whole, place)
                self.assert_holds(whole[key], value, f"{place}/{key}")
        elif isinstance(part, list):
            self.assertEqual(len(whole), len(part), place)
            for index, value in enumerate(part):
                self.assert_holds(whole[index], value, f"{place}/{index}")
        else:
            self.assertEqual(whole, part, place)

    def test_a_finished_file_exports_what_it_did(self):
        self.assertGreaterEqual(len(FINISHED), 4)
        for name in FINISHED:
            with self.subTest(name):
                shutil.copy(HERE / f"{name}.h5", self.folder)
                self.assertIn(": finished\n", self.call(LCSE, "status", f"{name}.h5").stdout)
                self.assert_holds(self.export(f"{name}.h5"), json.loads((HERE / f"{name}.json").read_text()))

    def test_a_resume_that_adds_nothing_leaves_the_file_as_it_is(self):
        for name in FINISHED:
            with self.subTest(name):
                shutil.copy(HERE / f"{name}.h5", self.folder)
                self.call(LCSE, "resume", f"{name}.h5")
                self.assertTrue(filecmp.cmp(HERE / f"{name}.h5", self.folder / f"{name}.h5", shallow=False))

    def test_an_older_file_takes_the_axes_of_a_job_that_has_them(self):
        shutil.copy(HERE / "format_2_centred.h5", self.folder)
        text = (HERE / "format_2_centred.yaml").read_text()
        along_c = (LCSE, "eval", "--couplings", "J1=0,ga=2,gb=4,gc=6", "--temperature", "1", "--direction", "c")
        for axes, warns in [("", True), ("  axes: [[12, 0, 0], [0, 3, 0], [0, 0, 5.5]]\n", False)]:
            (self.folder / "format_2_centred.yaml").write_text(text.replace("  sites:", axes + "  sites:"))
            self.assertEqual("taking over" in self.call(LCSE, "run", "format_2_centred.yaml").stderr, not warns)
            shown = self.call(*along_c, "--format", "json")
            self.assertEqual("did not keep the crystal's axes" in shown.stderr, warns)
        self.assertAlmostEqual(json.loads(shown.stdout)["points"][0]["value"], 9)

    def test_a_stored_fit_is_given_back_without_fitting_again(self):
        for name in (name for name in FINISHED if name.endswith("_fit")):
            with self.subTest(name):
                shutil.copy(HERE / f"{name}.h5", self.folder)
                with h5py.File(HERE / f"{name}.h5", "r") as file:
                    stored = file["fit/text"][()].decode()
                self.assertIn("J1", stored)
                again = self.call(LCSE, "resume", f"{name}.h5")
                self.assertEqual(again.stdout, stored)
                self.assertNotIn("fitting", again.stderr)

    def test_a_finished_file_is_raised_by_an_order(self):
        shutil.copy(HERE.parents[1] / "jobs" / "cs2cubr4_simulated.csv", self.folder / "chi.csv")
        shutil.copy(HERE / "simulated_heat.csv", self.folder)
        for name in FINISHED:
            with self.subTest(name):
                shutil.copy(HERE / f"{name}.h5", self.folder)
                text = re.sub(r"(?m)^series: .*", lambda line: re.sub(r"\d+", lambda n: str(int(n[0]) + 1), line[0]),
                              (HERE / f"{name}.yaml").read_text())
                (self.folder / f"{name}.yaml").write_text(text)
                (self.folder / "fresh.yaml").write_text(re.sub(r"(?m)^fit: .*", "", text))
                raised = self.call(LCSE, "run", f"{name}.yaml")
                self.assertEqual("fitting" in raised.stderr, name.endswith("_fit"))
                self.call(LCSE, "run", "fresh.yaml", "--output", f"fresh_{name}.h5")
                self.assertEqual(self.export(f"{name}.h5"), self.export(f"fresh_{name}.h5"))

    def test_a_killed_file_resumes(self):
        self.assertTrue(KILLED)
        for name in KILLED:
            with self.subTest(name):
                shutil.copy(HERE / f"{name}.h5", self.folder)
                self.assertRegex(self.call(LCSE, "status", f"{name}.h5").stdout, r"susceptibility +order 5 of 6")
                self.assertEqual(self.export(f"{name}.h5")["susceptibility"]["order"], 5)
                self.call(LCSE, "resume", f"{name}.h5")
                self.call(LCSE, "run", str(HERE / f"{name}.yaml"), "--output", f"fresh_{name}.h5")
                self.assertEqual(self.export(f"{name}.h5"), self.export(f"fresh_{name}.h5"))


if __name__ == "__main__":
    unittest.main()
