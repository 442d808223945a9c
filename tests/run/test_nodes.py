"""Runs on several nodes. These are stand-ins: processes of this machine with a host name of their own, which talk
over loopback. Open MPI starts them through a script in the place of ssh."""

import os
import shlex
import shutil
import subprocess
import unittest

from harness import FAULTY_RUN, LCSE, ProgramTest, mpirun

OWN_NAME = ["unshare", *([] if os.geteuid() == 0 else ["--user", "--map-root-user"]), "--uts"]


def can_name_hosts():
    probe = [*OWN_NAME, "hostname", "probe"]
    return shutil.which("unshare") and subprocess.run(probe, capture_output=True).returncode == 0


@unittest.skipUnless(can_name_hosts(), "this system does not let 'unshare --uts' give a process its own host name")
class Nodes(ProgramTest):
    def on_nodes(self, **ranks):
        """The launcher for so many ranks on each node."""
        agent = self.folder / "agent.sh"
        agent.write_text(f'#!/bin/sh\nhost=$1\nshift\nexec {shlex.join(OWN_NAME)} sh -c "hostname $host && $*"\n')
        agent.chmod(0o755)
        hosts = ",".join(f"{name}:{count}" for name, count in ranks.items())
        return [*mpirun(sum(ranks.values()), btl="self,vader,tcp", btl_tcp_if_include="lo", plm="rsh",
                        plm_rsh_agent=str(agent), plm_rsh_no_tree_spawn="1", if_base_do_not_resolve="1",
                        mpi_yield_when_idle="1"), "--host", hosts]

    def test_five_ranks_on_three_nodes_agree_with_one_process(self):
        job = self.job("model", 9, threads=1)
        self.call(LCSE, "run", job)
        run = self.call(*self.on_nodes(north=2, east=2, south=1), LCSE, "run", job, "--output", "nodes.h5")
        self.assertIn("5 ranks", run.stderr)
        self.assertIn("the 2 ranks of its node hold in common", run.stderr)
        self.assertEqual(self.series("nodes.h5"), self.series("model.h5"))

    def test_a_run_loses_a_node_and_resumes_on_others(self):
        xxz = {"couplings": "{J1: {xxz: [J, Jz]}}", "series": "{free_energy: 7, susceptibility: 7}", "threads": 1}
        self.call(LCSE, "run", self.job("whole", 7, "triangular", **xxz))
        job = self.job("model", 7, "triangular", task_size=1, checkpoint_interval=0, **xxz)
        # Rank 0 is alone on its node, and holds the results file when it is killed in the weights of the last order.
        launcher = self.on_nodes(north=1, east=2)
        killed = self.call(*launcher, FAULTY_RUN, "real", job, "kill", "weights", "0", status=None)
        self.assertNotEqual(killed.returncode, 0)
        self.assertIn("north", (self.folder / "model.h5.lock").read_text())
        self.assertRegex(self.call(LCSE, "status", "model.h5").stdout, r"susceptibility +order 6 of 7")
        self.call(*self.on_nodes(west=2, south=1), LCSE, "resume", "model.h5")
        self.assertEqual(self.series("model.h5"), self.series("whole.h5"))


if __name__ == "__main__":
    unittest.main()
