"""What the whole-program tests share: a folder to run in, jobs, and the launcher."""

import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

import h5py

LCSE = os.path.abspath(os.environ["LCSE"])
FAULTY_RUN = os.path.abspath(os.environ["FAULTY_RUN"])
SANITIZED = os.environ.get("SANITIZER", "none") != "none"  # then the program reserves terabytes of address space
STAGES = ["graphs", "weights", "reduce", "embed"]
PATIENCE = 300  # seconds after which a program is taken to hang


def mpirun(ranks, binding="none", **more):
    """Open MPI on shared memory and loopback alone."""
    command = ["mpirun", "-n", str(ranks), "--oversubscribe", "--bind-to", binding]
    settings = {
        "pml": "ob1",
        "btl": "self,vader",
        "btl_vader_single_copy_mechanism": "none",
        "oob_tcp_if_include": "lo",
        "odls_base_sigkill_timeout": "0",
        **more,
    }
    for name, value in settings.items():
        command += ["--mca", name, value]
    if SANITIZED:
        command += ["-x", "ASAN_OPTIONS=detect_leaks=0"]  # Open MPI leaks, from plug-ins that it has unloaded by then
    return command + (["--allow-run-as-root"] if os.geteuid() == 0 else [])


def items_computed(process):
    """On each rank of faulty_run."""
    return [int(count) for count in re.findall(r"^computed (\d+)$", process.stdout, re.MULTILINE)]


class ProgramTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory(prefix="lcse-run-")
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def job(self, name, order, lattice="anisotropic-triangular", **settings):
        series = f"{{free_energy: {order}, susceptibility: {order}, structure_factor: {order - 2}}}"
        lines = {"lattice": lattice, "series": series, **settings}
        (self.folder / f"{name}.yaml").write_text("".join(f"{key}: {value}\n" for key, value in lines.items()))
        return f"{name}.yaml"

    def call(self, *command, status=0, **options):
        """Runs a command and checks its exit status, unless that is None."""
        process = subprocess.run(command, cwd=self.folder, stdin=subprocess.DEVNULL, capture_output=True, text=True,
                                 timeout=PATIENCE, **options)
        if status is not None:
            self.assertEqual(process.returncode, status, process.stderr)
        return process

    def series(self, name):
        """Everything under /series, read without lcse."""
        found = {}

        def add(path, item):
            if isinstance(item, h5py.Dataset):
                found[path] = item[...].tolist()

        with h5py.File(self.folder / name, "r") as file:
            file["series"].visititems(add)
        self.assertTrue(found)
        return found

    def results_files(self):
        return sorted(path.name for path in self.folder.iterdir() if ".h5" in path.name)
