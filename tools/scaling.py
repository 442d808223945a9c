#!/usr/bin/env python3
"""Runs one job alone and under Open MPI, and prints the table of docs/cluster.md: time, bytes, memory and serial share.

    tools/scaling.py build/lcse jobs/paper.yaml 1 2 4 8 16

The ranks have one thread each, and may be more than the cores. Memory is the proportional set size, which splits a page
between the processes that hold it in common; the resident size counts it in full for each.
"""

import os
import re
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

MPIRUN = ["mpirun", "--oversubscribe", "--bind-to", "none", "--mca", "pml", "ob1", "--mca", "btl", "self,vader",
          "--mca", "btl_vader_single_copy_mechanism", "none", "--mca", "oob_tcp_if_include", "lo"]


@dataclass
class Usage:
    """The most that was seen of one process."""
    seconds: float = 0
    proportional: float = 0
    resident: float = 0

    def sample(self, pid: int) -> float:
        """Returns the proportional size now."""
        try:
            ticks = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[11:13]
            sizes = dict(re.findall(r"(\w+): +(\d+) kB", Path(f"/proc/{pid}/smaps_rollup").read_text()))
        except OSError:
            return 0
        self.seconds = sum(map(int, ticks)) / os.sysconf("SC_CLK_TCK")
        proportional = int(sizes.get("Pss", 0)) * 1024 / 1e6
        self.proportional = max(self.proportional, proportional)
        self.resident = max(self.resident, int(sizes.get("Rss", 0)) * 1024 / 1e6)
        return proportional


def children(pid: int) -> list[int]:
    found = subprocess.run(["pgrep", "-P", str(pid)], capture_output=True, text=True, check=False)
    return [int(child) for child in found.stdout.split()]


def measure(program: str, job: str, ranks: int, output: Path) -> str:
    launcher = [*MPIRUN, "-n", str(ranks), *(["--allow-run-as-root"] if os.geteuid() == 0 else [])]
    command = [*(launcher if ranks > 1 else []), program, "run", job, "--threads", "1", "--output", str(output)]
    usages: dict[int, Usage] = {}
    together = 0.0
    log = output.with_suffix(".log")
    with log.open("w") as stream, subprocess.Popen(command, stdin=subprocess.DEVNULL, stderr=stream) as run:
        while run.poll() is None:
            if len(usages) < ranks:
                usages = {pid: Usage() for pid in (children(run.pid) if ranks > 1 else [run.pid])}
            together = max(together, sum(usage.sample(pid) for pid, usage in usages.items()))
            time.sleep(0.1)
    if run.returncode != 0:
        sys.exit(log.read_text())
    traffic = re.search(r"received (.*), and sent (.*) to each", log.read_text())
    serial = re.findall(r"serial: (\S+ %)", log.read_text())
    cells = [str(ranks), f"{sum(usage.seconds for usage in usages.values()):.1f} s",
             *(traffic.groups() if traffic else ["", ""]), f"{together / ranks:.0f} MB",
             f"{max(usage.proportional for usage in usages.values()):.0f} MB",
             f"{max(usage.resident for usage in usages.values()):.0f} MB", *serial]
    return "| " + " | ".join(cells) + " |"


def main() -> None:
    if len(sys.argv) < 4:
        sys.exit(__doc__)
    program, job, *counts = sys.argv[1:]
    print("| ranks | CPU time | to rank 0 | to each other rank | mean memory | largest | largest resident | serial |")
    print("|---|---|---|---|---|---|---|---|")
    series = set()
    for ranks in map(int, counts):
        with tempfile.TemporaryDirectory() as folder:
            output = Path(folder) / "scaling.h5"
            print(measure(program, job, ranks, output), flush=True)
            series.add(subprocess.check_output([program, "export", output, "--format", "json"]))
    if len(series) > 1:
        sys.exit("the series differ")


if __name__ == "__main__":
    main()
