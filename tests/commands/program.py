"""What the tests of whole commands share. The program to test is the first argument."""
import csv
import json
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = Path(sys.argv.pop(1)).resolve()


def reference(name):
    """The rows of a table in tests/data."""
    lines = (ROOT / "tests/data" / name).read_text(encoding="utf-8").splitlines()
    return list(csv.DictReader(line for line in lines if not line.startswith("#")))


class ProgramCase(unittest.TestCase):
    """Each class works in a folder of its own, in which its JOBS, by name, have been run."""
    JOBS = {}

    @classmethod
    def setUpClass(cls):
        cls.folder = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        for name, job in cls.JOBS.items():
            (cls.folder / f"{name}.yaml").write_text(job)
            cls.lcse(f"run {name}.yaml --threads 2")

    @classmethod
    def lcse(cls, line, status=0):
        """The output of a command line, or its messages if it is meant to fail."""
        result = subprocess.run([PROGRAM, *line.split()], cwd=cls.folder, capture_output=True, encoding="utf-8")
        assert result.returncode == status, f"lcse {line} exited with {result.returncode}:\n{result.stderr}"
        return result.stderr if status else result.stdout

    @classmethod
    def json(cls, line):
        return json.loads(cls.lcse(line + " --format json"))

    def assert_finds(self, fit, precision, **truth):
        """Each value is within three errors of the truth, and its error below that fraction of it."""
        best = fit["minima"][0]
        for name, value in truth.items():
            error = best["errors"]["values"][name]
            self.assertAlmostEqual(best["values"][name], value, delta=3 * error, msg=name)
            self.assertLess(error, precision * abs(value), name)
