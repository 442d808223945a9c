"""Two runs on one file, where the system's locks cannot be relied on."""

import re
import shutil
import signal
import subprocess
import time
import unittest
from pathlib import Path

from harness import FAULTY_RUN, LCSE, PATIENCE, ProgramTest


class Locks(ProgramTest):
    def setUp(self):
        super().setUp()
        self.model = self.job("model", 5)
        self.lock = self.folder / "model.h5.lock"

    def hold(self):
        """Starts a run that sees no system locks, and that waits after order 2 until it is sent a line."""
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        run = subprocess.Popen([FAULTY_RUN, "real", self.model, "hold_unlocked", "between", "0"], cwd=self.folder,
                               text=True, **pipes)
        self.addCleanup(run.__exit__, None, None, None)
        self.addCleanup(run.kill)
        self.assertEqual(run.stdout.readline(), "holding\n")
        return run

    def move_to_another_node(self, silence):
        """Leaves the lock that a run on another node would have left, and returns its text."""
        text = re.sub(r"(?m)^machine .*", "machine node7", self.lock.read_text())
        text = re.sub(r" on .*", " on node7", text)
        text = re.sub(r"heartbeat \d+", f"heartbeat {int(time.time() - silence)}", text)
        self.lock.unlink()
        self.lock.write_text(text)
        return text

    def test_a_live_run_on_this_node_is_known_by_its_process(self):
        first = self.hold()
        self.assertIn(f"running as process {first.pid}", self.call(LCSE, "status").stdout)
        self.assertIn("in use by another run", self.call(LCSE, "resume", status=1).stderr)
        first.kill()
        while Path(f"/proc/{first.pid}/stat").read_text().split()[2] != "Z":  # dead, but not yet collected
            time.sleep(0.01)
        self.assertIn("stopped; carry on", self.call(LCSE, "status").stdout)
        self.assertNotIn("waiting", self.call(LCSE, "resume").stderr)
        self.assertEqual(self.results_files(), ["model.h5"])

    def test_a_live_run_elsewhere_is_known_by_its_heartbeat(self):
        first = self.hold()
        # Through a second name of the same lock the process number counts for nothing, as on another node.
        (self.folder / "far").mkdir()
        shutil.copy(self.folder / "model.h5", self.folder / "far")
        (self.folder / "far/model.h5.lock").hardlink_to(self.lock)
        self.assertIn(f"running as process {first.pid}", self.call(LCSE, "status", "far/model.h5").stdout)
        self.assertIn("in use by another run", self.call(LCSE, "resume", "far/model.h5", status=1).stderr)
        first.communicate("\n", timeout=PATIENCE)
        self.assertEqual(first.returncode, 0)

    def test_a_run_that_fell_silent_loses_the_file_and_never_writes_again(self):
        first = self.hold()
        first.send_signal(signal.SIGSTOP)
        self.move_to_another_node(silence=60)
        self.assertRegex(self.call(LCSE, "status").stdout, "probably stopped, since process .* on node7")
        self.assertIn("waiting up to 6 s", self.call(LCSE, "resume").stderr)
        finished = (self.folder / "model.h5").read_bytes()
        first.send_signal(signal.SIGCONT)
        self.assertIn("another run took the file over", first.communicate("\n", timeout=PATIENCE)[1])
        self.assertEqual(first.returncode, 1)
        self.assertEqual((self.folder / "model.h5").read_bytes(), finished)

    def test_of_many_runs_that_find_a_dead_lock_one_gets_it(self):
        first = self.hold()
        first.kill()
        first.wait()
        self.move_to_another_node(silence=86400)
        (self.folder / "model.h5.lock.turn").touch()
        self.assertIn("stopped; carry on", self.call(LCSE, "status").stdout)
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        command = [FAULTY_RUN, "real", self.model, "hold_unlocked", "between", "0"]
        runs = [subprocess.Popen(command, cwd=self.folder, text=True, **pipes) for _ in range(4)]
        first_lines = sorted(run.stdout.readline() for run in runs)
        errors = [run.communicate("\n", timeout=PATIENCE)[1] for run in runs]
        self.assertEqual(first_lines, ["", "", "", "holding\n"])
        self.assertEqual(sum("in use by another run" in error for error in errors), 3)
        self.assertEqual(self.results_files(), ["model.h5"])

    def test_a_lock_that_is_removed_by_hand_does_not_end_the_run(self):
        first = self.hold()
        self.lock.unlink()
        first.communicate("\n", timeout=PATIENCE)
        self.assertEqual(first.returncode, 0)
        self.assertIn("finished", self.call(LCSE, "status").stdout)

    def test_a_lock_left_by_release_1_is_no_obstacle(self):
        self.lock.write_text("process 1 on node7, under MPI")
        self.assertNotIn("waiting", self.call(LCSE, "run", self.model).stderr)


if __name__ == "__main__":
    unittest.main()
