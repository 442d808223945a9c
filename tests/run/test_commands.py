"""The commands run, resume and status as users meet them, and the file as other programs do."""

import json
import os
import pty
import re
import resource
import shutil
import subprocess
import unittest
from fractions import Fraction
from pathlib import Path

import h5py

from harness import LCSE, PATIENCE, SANITIZED, STAGES, ProgramTest

HERE = Path(__file__).resolve().parent


class Running(ProgramTest):
    def test_a_log_has_plain_lines_and_a_summary(self):
        run = self.call(LCSE, "run", self.job("model", 5))
        self.assertEqual(run.stdout, "")
        self.assertRegex(run.stderr, r"order 5 finished.*\ndone in .* susceptibility to order 5")
        self.assertRegex(run.stderr, r"load: \d+ tasks kept \d+ threads? busy for \d\d?\.\d % of the time")
        self.assertRegex(run.stderr, r"serial: \d\d?\.\d\d % of the CPU time: merging .* s, outside the steps .* s")
        self.assertNotIn("\033", run.stderr)
        self.assertEqual(self.results_files(), ["model.h5"])
        for stage in STAGES:
            self.assertRegex(self.call(LCSE, "status").stdout, rf"{stage} .* done")

    def test_a_terminal_gets_one_line_that_updates(self):
        reader, terminal = pty.openpty()
        self.addCleanup(os.close, reader)
        command = [LCSE, "run", self.job("model", 14), "--no-memory-check", "--threads", "1"]
        with subprocess.Popen(command, cwd=self.folder, stderr=terminal, env={**os.environ, "TERM": "xterm"}) as run:
            os.close(terminal)
            shown = b""
            while not re.search(rb" left;.*\033", shown):
                shown += os.read(reader, 4096)
            run.terminate()
            self.assertEqual(run.wait(PATIENCE), 3)
        self.assertRegex(shown, rb"\rorder \d+ of 14: .* elapsed, about .* left; \d+ % of the [a-z ]+\033")

    def test_running_a_finished_job_again_changes_nothing(self):
        job = self.job("model", 5)
        self.assertEqual(self.call(LCSE, "run", job, "--quiet").stderr, "")
        before = (self.folder / "model.h5").read_bytes()
        self.assertIn("already has the series", self.call(LCSE, "run", job).stderr)
        self.call(LCSE, "resume")
        self.assertEqual((self.folder / "model.h5").read_bytes(), before)

    def test_the_time_limit_stops_a_run_that_then_resumes(self):
        self.call(LCSE, "run", self.job("whole", 6))
        self.assertIn("time limit", self.call(LCSE, "run", self.job("model", 6), "--max-time", "0s", status=3).stderr)
        self.assertIn("model.h5, whole.h5", self.call(LCSE, "resume", status=2).stderr)
        self.call(LCSE, "resume", "model.h5")
        self.assertEqual(self.series("model.h5"), self.series("whole.h5"))

    def test_a_fit_is_finished_and_cached_without_its_data_file(self):
        shutil.copy(HERE.parents[1] / "jobs" / "cs2cubr4_simulated.csv", self.folder / "chi.csv")
        job = self.job("model", 8, fit="{data: chi.csv, t_min: 20, format: json}")
        self.call(LCSE, "run", job, "--max-time", "0", status=3)
        (self.folder / "chi.csv").unlink()
        first = self.call(LCSE, "resume")
        self.assertTrue(json.loads(first.stdout)["minima"])
        again = self.call(LCSE, "resume")
        self.assertEqual(again.stdout, first.stdout)
        self.assertEqual(("fitting" in first.stderr, "fitting" in again.stderr), (True, False))

    def test_the_tasks_of_a_bare_srun_are_told_that_they_run_alone(self):
        job = self.job("model", 3)
        script = {"SLURM_PROCID": "0", "SLURM_NTASKS": "4"}
        srun = {**script, "SLURM_STEP_NUM_TASKS": "4"}
        for variables, warned in [(script, False), (srun, True), ({**script, "SLURM_PROCID": "2"}, True),
                                  ({**srun, "SLURM_STEP_NUM_TASKS": "1"}, False), ({**srun, "LCSE_MPI": "0"}, False)]:
            with self.subTest(variables):
                run = self.call(LCSE, "run", job, "--quiet", env={**os.environ, **variables})
                self.assertEqual("each of srun's 4 tasks runs alone" in run.stderr, warned)
                self.assertEqual("--mpi=pmix" in run.stderr, warned)

    def test_bad_usage_is_refused(self):
        job = self.job("model", 4)
        for arguments, message in [
            (["run"], "name a job file"),
            (["run", job, "--threads", "0"], "--threads: give a whole number from 1"),
            (["run", job, "--max-time", "soon"], "'soon' is not a duration"),
            (["run", job, "--output", job], "not an lcse results file"),
            (["resume"], "no results file"),
            (["status", "missing.h5"], "missing.h5: cannot read"),
        ]:
            with self.subTest(arguments):
                self.assertIn(message, self.call(LCSE, *arguments, status=2).stderr)
        self.assertEqual(self.results_files(), [])

    def test_a_read_only_folder_is_named_as_the_cause(self):
        job = self.job("model", 4)
        self.folder.chmod(0o555)
        # Root writes anywhere until it gives that right up.
        give_up = ["setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override"]
        plain_user = give_up if os.geteuid() == 0 else []
        if plain_user and self.call(*plain_user, "true", status=None).returncode != 0:
            self.skipTest("root cannot give up its rights here")
        self.assertIn("read-only", self.call(*plain_user, LCSE, "run", job, status=1).stderr)


class Estimates(ProgramTest):
    def test_a_dry_run_writes_nothing(self):
        report = self.call(LCSE, "run", self.job("model", 8), "--dry-run").stdout
        self.assertRegex(report, r"estimated time: [\d.]+ s\n(.*\n){4}estimated memory: \d+ MB")
        self.assertEqual(self.results_files(), [])

    @unittest.skipIf(SANITIZED, "sanitizers cannot run under a limit on address space")
    def test_a_job_that_cannot_fit_is_refused_before_it_starts(self):
        def limit():
            resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))

        for order, restriction in [(24, None), (18, limit)]:
            refused = self.call(LCSE, "run", self.job("model", order, threads=1), status=2, preexec_fn=restriction)
            self.assertRegex(refused.stderr, r"cannot fit in memory: it needs about .* It would take about \d")
            self.assertEqual(self.results_files(), [])


class Files(ProgramTest):
    def test_the_documented_layout_gives_the_series(self):
        self.call(LCSE, "run", self.job("model", 4, lattice="square"))
        with h5py.File(self.folder / "model.h5", "r") as file:
            self.assertEqual(file.attrs["format_version"], 3)
            self.assertEqual(list(file["model/couplings"].asstr()), ["J1"])
            series = file["series/susceptibility"]
            terms = {int(n): Fraction(text) for (n,), text in zip(series["powers"], series["coefficients"].asstr())}
        self.assertEqual((terms[0], terms[1]), (Fraction(1, 4), Fraction(-1, 4)))

    def test_a_newer_or_altered_file_is_refused_and_left_alone(self):
        def raise_version(file):
            file.attrs.modify("format_version", 4)

        def alter_a_coefficient(file):
            file["series/susceptibility/coefficients"][0] = b"1/5"

        job = self.job("model", 4)
        path = self.folder / "model.h5"
        for change, message in [(raise_version, "newer release"), (alter_a_coefficient, "wrong checksum")]:
            path.unlink(missing_ok=True)
            self.call(LCSE, "run", job)
            with h5py.File(path, "r+") as file:
                change(file)
            before = path.read_bytes()
            for command in [["run", job], ["resume"], ["status"], ["export", "--format", "json"]]:
                self.assertIn(message, self.call(LCSE, *command, status=2).stderr)
            self.assertEqual(path.read_bytes(), before)


if __name__ == "__main__":
    unittest.main()
