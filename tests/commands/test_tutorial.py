"""Runs the commands of docs/tutorial.md, and checks the output that it shows. The program is the first argument."""
import os
import re
import subprocess
import sys
import tempfile
import unittest
from decimal import Decimal
from pathlib import Path
from xml.etree import ElementTree

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = Path(sys.argv.pop(1)).resolve()
BLOCKS = re.findall(r"(?ms)^```(\w+)\n(.*?)^```$", (ROOT / "docs/tutorial.md").read_text(encoding="utf-8"))
DECIMAL = re.compile(r"\d+\.\d+(?:e[-+]\d+)?")


def same_line(shown, printed):
    """Equal but for spacing and for the last digit of decimals, which another compiler may round differently."""
    if DECIMAL.sub("#", shown).split() != DECIMAL.sub("#", printed).split():
        return False
    pairs = zip(map(Decimal, DECIMAL.findall(shown)), map(Decimal, DECIMAL.findall(printed)))
    return all(abs(a - b) <= Decimal(1).scaleb(min(a.as_tuple().exponent, b.as_tuple().exponent)) for a, b in pairs)


class Tutorial(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.folder = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        (cls.folder / "jobs").symlink_to(ROOT / "jobs")
        environment = {**os.environ, "PATH": f"{PROGRAM.parent}{os.pathsep}{os.environ['PATH']}"}
        cls.outputs = []  # pairs of what the page shows and what the commands above it printed
        for language, text in BLOCKS:
            if language == "sh":
                result = subprocess.run(["sh", "-ec", text], cwd=cls.folder, env=environment, capture_output=True,
                                        encoding="utf-8")
                assert result.returncode == 0, f"{text}exited with {result.returncode}:\n{result.stderr}"
            elif language == "text":
                cls.outputs.append((text, result.stdout))

    def test_each_step_prints_the_lines_shown_in_their_order(self):
        self.assertEqual(len(self.outputs), sum(language == "sh" for language, _ in BLOCKS))
        for shown, printed in self.outputs:
            rest = iter(printed.splitlines())
            for line in filter(None, shown.splitlines()):
                self.assertTrue(any(same_line(line, other) for other in rest), f"{line}\nis not in\n{printed[-4000:]}")

    def test_the_job_shown_is_the_one_shipped(self):
        self.assertIn(dict(BLOCKS)["yaml"], (ROOT / "jobs/paper.yaml").read_text(encoding="utf-8"))

    def test_the_picture_in_the_docs_has_the_labels_of_the_fit(self):
        def labels(path):
            return [text.text for text in ElementTree.parse(path).iterfind(".//{*}text")]
        self.assertEqual(labels(ROOT / "docs/fit.svg"), labels(self.folder / "fit.svg"))

    def test_the_report_has_the_structure_factor_of_both_minima(self):
        self.assertIn("S(k) for minimum 2", (self.folder / "fit.html").read_text(encoding="utf-8"))

    def test_the_grid_has_the_size_of_the_papers(self):
        names, *rows = (self.folder / "grid.csv").read_text(encoding="utf-8").splitlines()
        self.assertEqual((len(rows), names.count("pade_")), (151 * 150, 13))


if __name__ == "__main__":
    unittest.main()
