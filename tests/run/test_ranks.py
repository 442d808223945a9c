"""Runs under a real mpirun."""

import os
import subprocess
import unittest
from pathlib import Path

import h5py

from harness import FAULTY_RUN, LCSE, ProgramTest, items_computed, mpirun


class Agreement(ProgramTest):
    def test_any_ranks_and_threads_agree_exactly(self):
        job = self.job("model", 9)
        self.call(LCSE, "run", job, "--threads", "1")
        for ranks, threads in [(1, 2), (2, 1), (3, 2)]:
            with self.subTest(ranks=ranks):
                run = self.call(*mpirun(ranks), LCSE, "run", job, "--output", f"{ranks}.h5", "--threads", str(threads))
                self.assertEqual(run.stderr.count("done in"), 1)
                self.assertEqual(self.series(f"{ranks}.h5"), self.series("model.h5"))

    def test_ranks_follow_a_job_that_chooses_its_series(self):
        data = Path(__file__).resolve().parents[2] / "jobs/examples/chain_chi.csv"
        (self.folder / "own.yaml").write_text(f"lattice: chain\ntime_budget: 1h\nfit: {{data: '{data}'}}")
        alone = self.call(LCSE, "run", "own.yaml", "--output", "alone.h5")
        self.assertEqual(self.call(*mpirun(2), LCSE, "run", "own.yaml").stdout, alone.stdout)
        self.assertEqual(self.series("own.h5"), self.series("alone.h5"))

    def test_ranks_that_hold_large_tables_in_common_agree_with_one_process(self):
        job = self.job("model", 10, spin="symbolic", series="{susceptibility: 10}")
        self.call(LCSE, "run", job)
        run = self.call(*mpirun(3), LCSE, "run", job, "--output", "common.h5")
        self.assertIn("the 3 ranks of its node hold in common", run.stderr)
        self.assertEqual(self.series("common.h5"), self.series("model.h5"))
        with h5py.File(self.folder / "common.h5", "r") as file:
            self.assertGreater(max(table.size for table in file["tables"].values()), 1 << 20)  # or it stays private

    def test_a_run_resumes_on_other_ranks_and_borrows_weights(self):
        self.call(LCSE, "run", self.job("whole", 8))
        self.call(LCSE, "run", self.job("square", 6, lattice="square"))
        job = self.job("model", 8, threads=1, task_size=1, checkpoint_interval=0, reuse="square.h5")
        killed = self.call(*mpirun(2), FAULTY_RUN, "real", job, "kill", "embed", "0", status=None)
        self.assertNotEqual(killed.returncode, 0)
        self.assertIn("stopped", self.call(LCSE, "status", "model.h5").stdout)
        self.call(*mpirun(3), LCSE, "resume", "model.h5")
        self.assertEqual(self.series("model.h5"), self.series("whole.h5"))

    def test_matrices_reach_every_rank(self):
        job = self.job("model", 5, lattice="sawtooth", spin="{A: 1, B: 1/2}", sites="{A: {single_ion: D}}",
                       g="[a, a, sqrt(3)]", couplings="{J1: {xxz: [J, Jz], dm: [K, 0, 0]}}",
                       series="{free_energy: 5, susceptibility: 5}", threads=1, task_size=3)
        self.call(LCSE, "run", job)
        self.call(*mpirun(2), LCSE, "run", job, "--output", "ranks.h5")
        self.assertEqual(self.series("ranks.h5"), self.series("model.h5"))

    def test_anisotropic_weights_are_computed_once_and_lent_to_another_lattice(self):
        def job(name, lattice, **settings):
            return self.job(name, 6, lattice, spin=1, single_ion="D", couplings="{J1: {xxz: [J, Jz]}}", threads=1,
                            series="{free_energy: 6, susceptibility: 6}", **settings)

        def weights(name):
            with h5py.File(self.folder / name, "r") as file:
                return {path: table.size for path, table in file["tables"].items()
                        if path.startswith(("weights:axis_moments", "reduce:coloured"))}

        alone = items_computed(self.call(FAULTY_RUN, "real", job("alone", "triangular")))
        shares = items_computed(self.call(*mpirun(3), FAULTY_RUN, "real", job("ranks", "triangular")))
        self.assertEqual(sum(shares), sum(alone))
        self.assertGreater(len(weights("alone.h5")), 6)
        self.assertEqual(weights("ranks.h5"), weights("alone.h5"))

        fresh = items_computed(self.call(FAULTY_RUN, "real", job("fresh", "kagome")))
        lent = items_computed(self.call(FAULTY_RUN, "real", job("lent", "kagome", reuse="alone.h5")))
        self.assertEqual(self.series("lent.h5"), self.series("fresh.h5"))
        self.assertEqual(weights("lent.h5"), weights("alone.h5"))  # so none was new
        self.assertLess(sum(lent), sum(fresh) / 2)

    def test_anisotropic_weights_survive_kills(self):
        for name, settings in [("sums", {"spin": 1}), ("matrices", {"sites": "{A: {g: a}, B: {g: b}}"})]:
            settings |= {"couplings": "{J1: {xxz: [J, Jz]}}", "series": "{free_energy: 6, susceptibility: 6}"}
            whole = items_computed(self.call(FAULTY_RUN, "real", self.job(f"whole_{name}", 6, "sawtooth", **settings)))
            job = self.job(name, 6, "sawtooth", threads=1, task_size=1, checkpoint_interval=0, **settings)
            self.assertNotEqual(self.call(FAULTY_RUN, "real", job, "kill", "weights", "0", status=None).returncode, 0)
            rest = items_computed(self.call(*mpirun(2), FAULTY_RUN, "real", job))
            self.assertLess(sum(rest), sum(whole))
            self.assertEqual(self.series(f"{name}.h5"), self.series(f"whole_{name}.h5"))

    def test_another_split_reaches_every_rank_and_gives_the_same_series(self):
        series = "{free_energy: 9, susceptibility: 9}"
        self.call(LCSE, "run", self.job("usual", 9, "triangular", series=series))
        self.call(*mpirun(2), LCSE, "run", self.job("other", 9, "triangular", series=series, trace_loops=5))
        self.assertEqual(self.series("other.h5"), self.series("usual.h5"))
        for name, traced in [("usual", 6), ("other", 4)]:
            with h5py.File(self.folder / f"{name}.h5", "r") as file:
                self.assertIn(f"graphs:closed_multigraphs:9:above{traced}", file["tables"])

    def test_a_series_in_a_field_survives_kills_other_ranks_and_a_higher_order(self):
        unlike = {"spin": "{A: 1, B: 1/2}", "sites": "{A: {single_ion: D}}", "couplings": "{J1: {xxz: [J, Jz]}}"}
        for lattice, order, settings in [("triangular", 8, {}), ("sawtooth", 5, unlike)]:
            self.call(LCSE, "run", self.job(lattice, order, lattice, series=f"{{field: {order}}}", **settings))
            name = f"{lattice}_killed"
            self.call(LCSE, "run", self.job(name, order, lattice, series=f"{{field: {order - 2}}}", **settings))
            job = self.job(name, order, lattice, series=f"{{field: {order}}}", threads=1, task_size=1,
                           checkpoint_interval=0, **settings)
            for stage in ["weights", "reduce", "embed"]:
                killed = self.call(FAULTY_RUN, "real", job, "kill", stage, "0", status=None)
                self.assertNotEqual(killed.returncode, 0, f"{lattice}, {stage}: {killed.stderr}")
            self.call(*mpirun(2), LCSE, "resume", f"{name}.h5")
            self.assertEqual(self.series(f"{name}.h5"), self.series(f"{lattice}.h5"))

    def test_an_input_error_is_printed_once(self):
        failed = self.call(*mpirun(3), LCSE, "run", "missing.yaml", status=2)
        self.assertEqual(failed.stderr.count("missing.yaml"), 1)

    @unittest.skipIf(len(os.sched_getaffinity(0)) < 2, "needs two cores")
    def test_binding_that_leaves_cores_idle_is_pointed_out(self):
        job = self.job("model", 3)
        if "on 1 thread\n" in self.call(LCSE, "run", job, "--output", "free.h5").stderr:
            self.skipTest("a quota allows one core only")
        self.assertIn("--bind-to none", self.call(*mpirun(1, binding="hwthread"), LCSE, "run", job).stderr)


class Faults(ProgramTest):
    def setUp(self):
        super().setUp()
        self.whole = self.call(FAULTY_RUN, "toy", self.job("whole", 12))

    def assert_resumes(self, job):
        self.call(*mpirun(2), FAULTY_RUN, "toy", job)
        self.assertEqual(self.series("model.h5"), self.series("whole.h5"))
        (self.folder / "model.h5").unlink()

    def test_every_rank_computes_and_no_item_is_computed_twice(self):
        shares = items_computed(self.call(*mpirun(3), FAULTY_RUN, "toy", self.job("model", 12), "none", "tasks", "1"))
        self.assertEqual(len(shares), 3)
        self.assertGreater(min(shares), 0)
        self.assertEqual(sum(shares), sum(items_computed(self.whole)))

    def test_an_error_on_any_rank_ends_all_with_its_message(self):
        job = self.job("model", 12, threads=2)
        for place, rank in [("tasks", 0), ("tasks", 2), ("between", 0), ("between", 1)]:
            with self.subTest(place=place, rank=rank):
                failed = self.call(*mpirun(3), FAULTY_RUN, "toy", job, "throw", place, str(rank), status=2)
                self.assertEqual(failed.stderr.count("planted fault"), 1)
                self.assertEqual(f"on rank {rank}" in failed.stderr, rank != 0)
                self.assert_resumes(job)

    def test_a_run_resumes_straight_after_its_launcher_was_killed(self):
        job = self.job("model", 12)
        command = [*mpirun(2), FAULTY_RUN, "toy", job, "hang", "between", "0"]
        pipes = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
        with subprocess.Popen(command, cwd=self.folder, text=True, **pipes) as launcher:
            self.assertEqual(launcher.stdout.readline(), "holding\n")
            launcher.kill()
        self.assert_resumes(job)

    def test_a_signal_to_any_rank_stops_all_with_3(self):
        job = self.job("model", 12)
        for rank in [0, 1]:
            with self.subTest(rank=rank):
                stopped = self.call(*mpirun(2), FAULTY_RUN, "toy", job, "term", "tasks", str(rank), status=3)
                self.assertIn("lcse resume model.h5", stopped.stderr)
                self.assert_resumes(job)


if __name__ == "__main__":
    unittest.main()
