#!/usr/bin/env python3
"""Runs the benchmark jobs from an empty cache, and prints the tables of docs/performance.md.

Run it on an idle machine. Without --long it takes about 20 s on two cores, and with it five to ten minutes.
"""
import argparse
import json
import os
import random
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

JOBS = Path(__file__).resolve().parent.parent / "jobs"
PAPER = "anisotropic-triangular"
STAGES = ["graphs", "weights", "reduce", "embed", "checkpoints"]
MPIRUN = ["mpirun", "--oversubscribe", "--mca", "pml", "ob1", "--mca", "btl", "self,vader",
          "--mca", "oob_tcp_if_include", "lo"] + (["--allow-run-as-root"] if os.geteuid() == 0 else [])


@dataclass(frozen=True)
class Job:
    lattice: str  # a built-in name, or a job in jobs/ whose lattice is taken
    order: int
    spin: str = "1/2"
    series: tuple[str, ...] = ("free_energy", "susceptibility")
    more: str = ""  # another line of the job

    @property
    def name(self) -> str:
        return (self.lattice + ("" if "susceptibility" in self.series else f", {self.series[0]}")
                + ("" if self.spin == "1/2" else f", spin {self.spin}") + (f", {self.more}" if self.more else ""))

    def text(self) -> str:
        example = JOBS / f"{self.lattice}.yaml"
        lattice = example.read_text().split("series:")[0] if example.exists() else f"lattice: {self.lattice}\n"
        orders = "".join(f"  {name}: {self.order}\n" for name in self.series)
        return f"{lattice}spin: {self.spin}\n{self.more}\nseries:\n{orders}"


@dataclass(frozen=True)
class Timing:
    seconds: float
    cpu_seconds: float
    megabytes: float
    stages: list[str]


CORRELATORS = ("structure_factor",)
FIELD = ("field",)
QUICK = [
    Job(PAPER, 12), Job(PAPER, 12, series=CORRELATORS), Job("material", 9, series=CORRELATORS),
    Job("square", 14), Job("fcc", 11), Job("material", 10), Job("eight_sites", 10),
    Job(PAPER, 10, "5/2"), Job(PAPER, 10, "symbolic"), Job("material", 10, "5/2"), Job("material", 10, "symbolic"),
    Job(PAPER, 10, series=FIELD), Job(PAPER, 8, "5/2", FIELD), Job("material", 10, series=FIELD),
]
LONG = [
    Job(PAPER, 12, series=FIELD), Job("triangular", 14, series=FIELD),
    Job(PAPER, 14, series=CORRELATORS), Job("material", 10, series=CORRELATORS), Job(PAPER, 12, series=("dynamics",)),
    Job(PAPER, 14), Job(PAPER, 15), Job("fcc", 13), Job("material", 12),
    Job("eight_sites", 12), Job(PAPER, 12, "5/2"), Job(PAPER, 12, "symbolic"),
    Job("square", 16), Job("kagome", 15), Job("bcc", 16),
]
ANISOTROPIC = [
    Job("xxz_triangular", 10), Job("square", 8, "1", more="single_ion: D"), Job("ferrimagnetic_chain", 12),
    Job("cs2cubr4_dm", 8),
]
LONG_ANISOTROPIC = [
    Job("xxz_triangular", 11), Job("xxz_triangular", 12), Job("kitaev_heisenberg_gamma", 11),
    Job("pyrochlore_anisotropic", 8),
]


class Bench:
    def __init__(self, build: Path, threads: int, keep: Path | None) -> None:
        self.build = build
        self.threads = threads
        self.keep = keep

    def run(self, job: Job, threads: int | None = None, ranks: int = 0, kernel: str = "") -> Timing:
        with tempfile.TemporaryDirectory(prefix="lcse-benchmark-") as folder:
            Path(folder, "job.yaml").write_text(job.text())
            command = ([*MPIRUN, "-n", str(ranks)] if ranks else []) + [
                str(self.build / "lcse"), "run", "job.yaml", "--threads", str(threads or self.threads)]
            start = time.monotonic()
            with subprocess.Popen(command, cwd=folder, env={**os.environ, "LCSE_KERNEL": kernel},
                                  stdin=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) as process:
                assert process.stderr is not None
                log = process.stderr.read()
                _, status, usage = os.wait4(process.pid, 0)
            seconds = time.monotonic() - start
            if status != 0:
                raise SystemExit(f"{job.name} failed:\n{log}")
            if self.keep:
                name = re.sub(r"\W+", "_", f"{job.name} {job.order}")
                shutil.move(Path(folder, "job.h5"), self.keep / f"{name}.h5")
        times = dict(re.findall(r"(\w+) ([\d.]+ \w+)", log.split("time: ")[1].splitlines()[0]))
        return Timing(seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024 / 1e6,
                      [times[stage] for stage in STAGES])

    def lcse(self, folder: str, line: str) -> bytes:
        return subprocess.run([self.build / "lcse", *line.split(), "--threads", str(self.threads)], cwd=folder,
                              check=True, capture_output=True).stdout

    def reference(self, name: str, order: int) -> list[float]:
        program = "tests/core/time_references"
        subprocess.run(["ninja", "-C", self.build, program], check=True, stdout=subprocess.DEVNULL)
        output = subprocess.run([self.build / program, name, str(order)], check=True, stdout=subprocess.PIPE, text=True)
        return [float(word) for word in output.stdout.split()]


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def header(*cells: str) -> None:
    print()
    row(*cells)
    print("|---" * len(cells) + "|")


def time_jobs(bench: Bench, jobs: list[Job]) -> None:
    header("job", "order", "wall time", "CPU time", *STAGES, "peak memory")
    for job in jobs:
        timing = bench.run(job)
        row(job.name, job.order, f"{timing.seconds:.3g} s", f"{timing.cpu_seconds:.3g} s", *timing.stages,
            f"{timing.megabytes:.0f} MB")


def compare(bench: Bench, order: int, textbook_order: int) -> None:
    def ratio(what: str, plain: float, fast: float, unit: str = "s") -> None:
        row(what, f"{plain:.4g} {unit}", f"{fast:.4g} {unit}", f"{plain / fast:.2f}")

    header("comparison", "first", "second", "ratio")
    job = Job(PAPER, order)
    # In turns, and the mean of three, since the speed of a shared machine drifts.
    rounds = [[bench.run(job, threads, ranks).seconds for threads, ranks in [(1, 0), (2, 0), (1, 1), (1, 2)]]
              for _ in range(3)]
    mean = [statistics.mean(times) for times in zip(*rounds)]
    ratio(f"one thread and two, order {order}", mean[0], mean[1])
    ratio(f"one rank and two, order {order}", mean[2], mean[3])
    portable, simd = (bench.run(Job(PAPER, order - 1), threads=1, kernel=kernel).seconds for kernel in ("portable", ""))
    ratio(f"portable and SIMD kernel, order {order - 1}, one thread", portable, simd)
    all_series = Job(PAPER, textbook_order, series=job.series + CORRELATORS)
    ratio(f"textbook and lcse, all three series, order {textbook_order}, one thread",
          bench.reference("textbook", textbook_order)[0], bench.run(all_series, threads=1).seconds)
    ours, nauty = bench.reference("nauty", 13)
    ratio("nauty and lcse, one canonical form of order 13", nauty, ours, "ns")


def time_fits(bench: Bench) -> None:
    grid = ("--t-min 10 --weights equal --grid J1=0.1:15:0.1,T_CW=5:20:0.1 --approximants 12 --pair-distance 0.1 "
            "--pair-unit J1")
    header("fit of the simulated curve", "wall time")
    lcse = bench.build / "lcse"
    with tempfile.TemporaryDirectory(prefix="lcse-benchmark-") as folder:
        for name, job, options in [("two couplings, no options", "paper", ""),
                                   ("the paper's 151 x 150 grid, 13 approximants", "paper", grid),
                                   ("four couplings, no options", "material", "")]:
            subprocess.run([lcse, "run", JOBS / f"{job}.yaml", "--quiet"], cwd=folder, check=True)
            start = time.monotonic()
            subprocess.run([lcse, "fit", JOBS / "cs2cubr4_simulated.csv", "--results", f"{job}.h5", *options.split()],
                           cwd=folder, check=True, capture_output=True)
            row(name, f"{time.monotonic() - start:.2g} s")


def simulate(bench: Bench, folder: str, couplings: str, curves: list[tuple[str, str, str]]) -> str:
    """Writes curves with 0.3 % noise, and returns their files.

    Each curve is a header, the keys of its columns in the output of `lcse eval`, and the options that make it.
    """
    noise = random.Random(1)
    for i, (names, keys, simulation) in enumerate(curves):
        points = json.loads(bench.lcse(folder, f"eval --couplings {couplings} {simulation} --format json"))["points"]
        rows = [[*map(point.get, keys.split()), point["value"] * noise.gauss(1, 0.003)] for point in points]
        Path(folder, f"{i}.csv").write_text("\n".join([names, *(",".join(map(str, one)) for one in rows)]))
    return " ".join(f"{i}.csv" for i in range(len(curves)))


def time_joint_fits(bench: Bench) -> None:
    chi = ("T (K),chi (emu/mol)", "temperature", "--quantity susceptibility --g 2.1 --temperature 16:300:3")
    heat = ("T (K),C/R", "temperature", "--quantity specific_heat --temperature 10:40:0.5")
    isotherm = ("T (K),B (T),M (muB)", "temperature field",
                "--quantity magnetisation --g 2.1 --temperature 10,20 --field 0.5:14:0.5T")
    powder = ("T (K),Q,I", "temperature Q", "--quantity structure_factor --temperature 25 --powder 0.5:12:0.1")
    cold = (*heat[:2], "--quantity specific_heat --ground-state gapped --temperature 3:40:0.5")
    cases = [("chi, C and isotherms, two couplings", Job(PAPER, 12, series=(*Job.series, "field")),
              "J1=6.1,J2=14.9", [chi, heat, isotherm], ""),
             ("chi and a powder pattern, four couplings", Job("material", 8, series=Job.series + CORRELATORS),
              "J1=15,J2=-4,J3=5,J4=2", [chi, powder], "--ion none"),
             ("chi and C to the ground state, two couplings", Job("alternating-chain", 12),
              "J1=20,J2=8", [chi, cold], "--ground-state gapped")]
    header("fit of simulated curves with 0.3 % noise", "wall time")
    for name, job, couplings, curves, options in cases:
        with tempfile.TemporaryDirectory(prefix="lcse-benchmark-") as folder:
            Path(folder, "job.yaml").write_text(job.text())
            bench.lcse(folder, "run job.yaml")
            files = simulate(bench, folder, couplings, curves)
            start = time.monotonic()
            bench.lcse(folder, f"fit {files} {options}")
            row(name, f"{time.monotonic() - start:.2g} s")


def time_clusters(bench: Bench) -> None:
    """Each case is a job, its couplings, the curves to simulate and whether to fit them."""
    square = "{{lattice: square, couplings: {{J1: {{xx: J, yy: J, zz: Jz}}}}, series: {{clusters: {}}}}}"
    tilted = ("", "", "--quantity magnetisation --field 2 --direction 1,2,2 --temperature 0.5:5:0.1")
    chi = ("T (K),chi (emu/mol)", "temperature", "--quantity susceptibility --g 2.2 --temperature 6:20:1,25:300:10")
    isotherms = ("# powder\nT (K),B (T),M (muB)", "temperature field",
                 "--quantity magnetisation --g 2.2 --temperature 6,12 --field 1:14:1T --direction powder")
    cases = [("square lattice, 8 sites, M(T) in a tilted field", square.format(8), "J=1,Jz=2", [tilted], False),
             ("the same with 10 sites", square.format(10), "J=1,Jz=2", [tilted], False),
             ("fit of a molecule with 576 states", (JOBS / "molecule.yaml").read_text(), "Ja=160,Jb=240,Jd=-35",
              [chi], True),
             ("powder fit of chi and two isotherms, spin-1 chain with D, 5 sites",
              "{lattice: chain, spin: 1, single_ion: D, series: {clusters: 5}}",
              "J1=4,D=6", [chi, isotherms], True)]
    header("clusters", "wall time")
    for name, job, couplings, curves, fits in cases:
        with tempfile.TemporaryDirectory(prefix="lcse-benchmark-") as folder:
            Path(folder, "job.yaml").write_text(job)
            bench.lcse(folder, "run job.yaml")
            start = time.monotonic()
            files = simulate(bench, folder, couplings, curves)
            if fits:
                start = time.monotonic()
                bench.lcse(folder, f"fit {files}")
            row(name, f"{time.monotonic() - start:.2g} s")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="the build folder")
    parser.add_argument("--long", action="store_true", help="add the jobs that take minutes")
    parser.add_argument("--anisotropic", action="store_true", help="only the jobs with anisotropy or unlike spins")
    parser.add_argument("--compare", action="store_true", help="time the comparisons and fits instead")
    parser.add_argument("--clusters", action="store_true", help="time curves and fits from clusters instead")
    parser.add_argument("--only", default="", metavar="PATTERN", help="a regular expression for 'job order'")
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="move the results files here")
    arguments = parser.parse_args()
    bench = Bench(arguments.build.resolve(), arguments.threads, arguments.keep)
    if arguments.keep:
        arguments.keep.mkdir(parents=True, exist_ok=True)
    subprocess.run([bench.build / "lcse", "--version"], check=True)
    if arguments.compare:
        compare(bench, order=13, textbook_order=6)
        time_fits(bench)
        time_joint_fits(bench)
    elif arguments.clusters:
        time_clusters(bench)
    else:
        for quick, long in [(QUICK, LONG), (ANISOTROPIC, LONG_ANISOTROPIC)][arguments.anisotropic:]:
            jobs = sorted(quick + (long if arguments.long else []), key=lambda job: (job.spin, job.name, job.order))
            time_jobs(bench, [job for job in jobs if re.search(arguments.only, f"{job.name} {job.order}")])
    return 0


if __name__ == "__main__":
    sys.exit(main())
