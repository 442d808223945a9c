"""Kills, signals and full disks at exact places, each followed by a resumed run."""

import itertools
import resource
import signal
import subprocess
import unittest

from harness import FAULTY_RUN, LCSE, PATIENCE, STAGES, ProgramTest, items_computed

FINE_GRAINED = {"threads": 1, "task_size": 1, "checkpoint_interval": 0}


class Stages(ProgramTest):
    def setUp(self):
        super().setUp()
        self.whole = self.call(FAULTY_RUN, "real", self.job("whole", 7))

    def test_a_kill_in_every_stage_resumes_from_inside_it(self):
        self.call(FAULTY_RUN, "real", self.job("lower", 6))
        for stage in STAGES:
            with self.subTest(stage):
                job = self.job(stage, 7, **FINE_GRAINED)
                self.call(FAULTY_RUN, "real", job, "kill", stage, "0", status=-signal.SIGKILL)
                status = self.call(LCSE, "status", f"{stage}.h5").stdout
                self.assertRegex(status, rf"{stage} .* at order \d+ of 7: \d\d? % of")
                self.assertRegex(status, r"susceptibility +order 6 of 7")
                self.assertIn("stopped", status)

                (self.folder / f"{stage}.h5").rename(self.folder / "moved.h5")
                (self.folder / job).unlink()
                self.call(LCSE, "resume", "moved.h5", "--threads", "3")
                self.assertEqual(self.series("moved.h5"), self.series("whole.h5"))

    def test_signals_checkpoint_and_exit_with_3(self):
        for action, name in [("term", "SIGTERM"), ("interrupt", "SIGINT")]:
            with self.subTest(name):
                job = self.job(action, 7, **FINE_GRAINED)
                stopped = self.call(FAULTY_RUN, "real", job, action, "reduce", "0", status=3)
                self.assertIn(f"stopped by {name}", stopped.stderr)
                self.assertIn(f"lcse resume {action}.h5", stopped.stderr)
                self.assertEqual(self.series(f"{action}.h5")["susceptibility/order"], 6)
                rest = self.call(FAULTY_RUN, "real", job)
                self.assertLess(sum(items_computed(rest)), sum(items_computed(self.whole)))
                self.assertEqual(self.series(f"{action}.h5"), self.series("whole.h5"))

    def test_a_running_job_can_be_looked_at_but_not_run_twice(self):
        job = self.job("live", 7, **FINE_GRAINED)
        command = [FAULTY_RUN, "real", job, "hold", "embed", "0"]
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
        with subprocess.Popen(command, cwd=self.folder, text=True, **pipes) as first:
            self.assertEqual(first.stdout.readline(), "holding\n")
            self.assertIn(f"running as process {first.pid}", self.call(LCSE, "status", "live.h5").stdout)
            self.assertRegex(self.call(LCSE, "export", "live.h5", "--format", "json").stdout, r'"order": ?6')
            self.assertIn("in use by another run", self.call(LCSE, "run", job, status=1).stderr)
            first.communicate("\n", timeout=PATIENCE)
        self.assertEqual(first.returncode, 0)
        self.assertEqual(self.series("live.h5"), self.series("whole.h5"))


class Checkpoints(ProgramTest):
    def setUp(self):
        super().setUp()
        self.call(FAULTY_RUN, "toy", self.job("whole", 3))
        series = "{free_energy: 3, susceptibility: 3}"  # all that the toy has
        self.fragile = self.job("fragile", 3, series=series, checkpoint_interval=0)

    def sweep(self, action, call, stride):
        """Plants the fault at ever later calls until a run gets through, and yields the runs that it struck."""
        for number in itertools.count(1, stride):
            (self.folder / "fragile.h5").unlink(missing_ok=True)
            process = self.call(FAULTY_RUN, "toy", self.fragile, action, call, str(number), status=None)
            if process.returncode == 0:
                return
            yield process
            self.call(FAULTY_RUN, "toy", self.fragile)
            self.assertEqual(self.series("fragile.h5"), self.series("whole.h5"))
            self.assertEqual(self.results_files(), ["fragile.h5", "whole.h5"])

    def test_a_kill_during_a_checkpoint_leaves_the_one_before(self):
        seen = set()
        for call, stride in [("pwrite", 9), ("fsync", 1), ("rename", 1)]:
            for process in self.sweep("kill", call, stride):
                self.assertEqual(process.returncode, -signal.SIGKILL)
                if "fragile.h5" not in self.results_files():
                    seen.add("before the file exists")
                elif "fragile.h5.new" in self.results_files():
                    seen.add("while rewriting")
                elif "last checkpoint is truncated" in self.call(LCSE, "status", "fragile.h5").stderr:
                    seen.add("while appending")
        self.assertEqual(seen, {"before the file exists", "while rewriting", "while appending"})

    def test_a_full_disk_is_reported_and_leaves_the_last_checkpoint(self):
        failures = 0
        for process in self.sweep("fill", "pwrite", 7):
            failures += 1
            self.assertEqual(process.returncode, 1, process.stderr)
            self.assertIn("fragile.h5: cannot write: No space left on device; the disk is full", process.stderr)
            self.assertLessEqual(set(self.results_files()), {"fragile.h5", "whole.h5"})
        self.assertGreater(failures, 5)

    def test_a_disk_without_room_for_a_copy_keeps_the_series_in_the_journal(self):
        cramped = self.call(FAULTY_RUN, "toy", self.fragile, "quota", "between", "0")
        self.assertIn("too full to rewrite", cramped.stderr)
        self.assertIn("finished", self.call(LCSE, "status", "fragile.h5").stdout)
        self.call(LCSE, "resume", "fragile.h5")
        self.assertEqual(self.series("fragile.h5"), self.series("whole.h5"))

    def test_a_limit_on_file_size_reads_as_a_full_disk(self):
        def limit():
            resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096))

        before = self.series("whole.h5")
        failed = self.call(FAULTY_RUN, "toy", self.job("whole", 4), status=1, preexec_fn=limit)
        self.assertIn("the disk is full or a quota is reached", failed.stderr)
        self.assertEqual(self.series("whole.h5"), before)


if __name__ == "__main__":
    unittest.main()
