#!/usr/bin/env python3
"""Fits simulated measurements with no options, and scores the results. docs/fitting.md has the table that it prints.

The rules of the fit were tuned on the seeds below 1000. The default seeds were kept out of that.
"""
import argparse
import json
import re
import resource
import subprocess
import tempfile
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from fit_bench_cases import CURIE_UNIT, FAULTS, KELVIN_PER_TESLA, Case, Measured
from fit_bench_magnets import FIELD_OF_HEAT, FIELDS, TEMPERATURES

OUTCOMES = ("useful", "vague", "wrong, but warned of", "confidently wrong")
# A warning excuses a miss only if it tells the user not to rely on the result.
EXCUSES = re.compile("out of the series' reach|does not describe|misses something|curves disagree|has not settled")


class Bench:
    def __init__(self, program: Path, folder: Path) -> None:
        self.program, self.folder = program, folder

    def lcse(self, line: str) -> str:
        result = subprocess.run([self.program, *line.split()], cwd=self.folder, capture_output=True, encoding="utf-8")
        if result.returncode != 0:
            raise RuntimeError(f"lcse {line}: {result.stderr}")
        return result.stdout

    def fit(self, case: Case) -> Any:
        name = case.magnet.name
        if not (self.folder / f"{name}.h5").exists():
            (self.folder / f"{name}.yaml").write_text(case.magnet.job())
            self.lcse(f"run {name}.yaml --threads 1")
        for one in case.measured:
            (self.folder / f"{one.curve}.csv").write_text(one.text())
        files = " ".join(f"--for {one.curve}.csv" + (f" --direction {one.curve[4:]}" if one.curve[:4] == "chi_" else "")
                         for one in case.measured)
        start = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
        fit = json.loads(self.lcse(f"fit --results {name}.h5 --format json --threads 1 {files}"))
        return {**fit, "seconds": resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime - start}

    def series(self, case: Case, one: Measured, couplings: dict[str, float]) -> Any:
        """What `lcse eval` gives at the points of a curve, on a logarithmic scale; NaN where it is not trusted."""
        kind, _, condition = one.curve.partition("_")
        values = ",".join(f"{name}={value / case.energy:.6g}" for name, value in couplings.items())
        line = f"eval {case.magnet.name}.h5 --format json --threads 1 --couplings {values}"
        line += ",gab=1,gc=1" if "gab" in case.magnet.extra else ""
        if kind == "isotherm":
            return self.logarithms(f"{line} --quantity magnetisation --temperature {condition} --field "
                                   + ",".join(map(str, FIELDS)))
        line += " --quantity " + ("susceptibility" if kind == "chi" else "specific_heat")
        line += {"": "", "in_field": f" --field {FIELD_OF_HEAT}"}.get(condition, f" --direction {condition}")
        on_grid = self.logarithms(f"{line} --temperature " + ",".join(map(str, TEMPERATURES)))
        return np.interp(np.log(one.temperatures / case.energy), np.log(TEMPERATURES), on_grid)

    @cache
    def logarithms(self, line: str) -> Any:
        points = json.loads(self.lcse(line))["points"]
        return np.log([point["value"] if point["trusted"] and point["value"] > 0 else np.nan for point in points])

    def is_decidable(self, case: Case, fit: Any) -> bool:
        """Whether an ideal fit of the points that the series reaches would give each coupling to a tenth of the
        largest (the Cramer-Rao bound), with no other minimum within a chi-squared of 9. The fit under test only
        proposes those minima."""
        largest = case.largest
        covariance = data_covariance(case)

        def change(couplings: dict[str, float]) -> Any:
            return np.concatenate([one.magnetic / one.values * (self.series(case, one, couplings)
                                   - self.series(case, one, case.couplings)) for one in case.measured])

        def products(columns: Any) -> Any:
            known = np.isfinite(columns).all(1)
            return columns[known].T @ np.linalg.solve(covariance[np.ix_(known, known)], columns[known])
        slopes = np.array([change({**case.couplings, name: value + 0.03 * largest}) / 0.03
                           for name, value in case.couplings.items()]).T
        if np.diag(np.linalg.inv(products(slopes) + 1e-3 * np.eye(len(case.couplings)))).max() > 0.1**2:
            return False
        margins = dict.fromkeys(case.couplings, 0.15 * largest)
        rivals = [{name: one["couplings"][name] for name in case.couplings} for one in fit["minima"]
                  if one["chi_squared_excess"] < 9 and not is_near(case, one, margins)]
        return all(products(change(rival)[:, None])[0, 0] > 9 for rival in rivals)


def data_covariance(case: Case) -> Any:
    """Of the relative values: noise, a drift of 0.3 %, and the unknown g, constant, tail and lattice heat."""
    sizes = [len(one.values) for one in case.measured]
    covariance = np.zeros((sum(sizes), sum(sizes)))
    for one, end in zip(case.measured, np.cumsum(sizes)):
        t, h, x = one.temperatures, KELVIN_PER_TESLA * one.fields, np.log(one.temperatures) + one.fields / 5
        unit = h / CURIE_UNIT if one.curve.startswith("isotherm") else 1
        terms = ([one.values[-1] * (t / t[-1])**n for n in (3, 5, 7)] if one.curve.startswith("heat") else
                 [one.magnetic, 2e-4 * unit + 0 * t, 0.02 * case.magnet.spin * (case.magnet.spin + 1) / 2 * unit / t])
        relative = np.array(terms) / one.values
        drift = 0.003**2 / 2 * np.exp(-np.subtract.outer(x, x)**2 / 2)
        covariance[end - len(t):end, end - len(t):end] = relative.T @ relative + drift + one.noise**2 * np.eye(len(t))
    return covariance


def is_near(case: Case, minimum: Any, margins: dict[str, float]) -> bool:
    """Couplings that can be exchanged take their margins with them."""
    found = {name: minimum["couplings"][name] for name in case.couplings}

    def margin(value: float) -> float:
        return margins[min(found, key=lambda name: (found[name] != value, found[name] != -value))]
    return any(all(abs(image[name] - truth) <= margin(image[name]) for name, truth in case.couplings.items())
               for image in [found, *minimum["equivalent"]])


def is_within(errors: float, case: Case, minimum: Any) -> bool:
    return is_near(case, minimum, {name: errors * minimum["errors"]["couplings"][name] for name in case.couplings})


def outcome(case: Case, fit: Any) -> str:
    best = fit["minima"][0]
    if is_within(3, case, best):
        worst = max(best["errors"]["couplings"][name] for name in case.couplings)
        return OUTCOMES[0 if worst < 0.15 * case.largest else 1]
    is_named = any(one["chi_squared_excess"] < 9 and is_within(3, case, one) for one in fit["minima"])
    return OUTCOMES[2 if is_named or EXCUSES.search(" ".join(fit["warnings"])) else 3]


def row(name: str, scores: list[dict[str, Any]]) -> str:
    def share(found: list[bool]) -> str:
        return f"{100 * np.mean(found):.3g} %" if found else ""
    cells = [share([one["outcome"] == kind for one in scores]) for kind in OUTCOMES]
    decidable = [one["outcome"] == OUTCOMES[0] for one in scores if one["decidable"]]
    return f"| {name} | {len(scores)} | {' | '.join(cells)} | {share(decidable)} of {len(decidable)} |"


def summarise(scores: list[dict[str, Any]]) -> None:
    print(f"| fault | fits | {' | '.join(OUTCOMES)} | useful, where the data can decide |\n" + "|---" * 7 + "|")
    for fault in FAULTS:
        print(row(fault, [one for one in scores if one["fault"] == fault]))
    print(row("all", scores))
    useful = [one for one in scores if one["outcome"] == OUTCOMES[0]]
    within = [100 * np.mean([one["within"][i] for one in useful]) for i in range(2)]
    error = 100 * np.median([one["error"] for one in useful])
    print(f"\nOf the useful fits, {within[0]:.0f} % have every coupling within one error and {within[1]:.0f} % within "
          f"two. Their median error is {error:.1f} % of the largest coupling.")
    for name, joint in (("chi alone", False), ("joint", True)):
        if seconds := [one["seconds"] for one in scores if one["joint"] == joint]:
            print(f"CPU time, {name}: median {np.median(seconds):.2f} s, longest {max(seconds):.2f} s")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path, help="lcse")
    parser.add_argument("--seeds", default="1000:1300", metavar="FROM:TO,SEED,...")
    parser.add_argument("--folder", type=Path, help="keep the series and the last case here")
    parser.add_argument("--each", action="store_true", help="print a line for each fit")
    arguments = parser.parse_args()
    ranges = [[int(end) for end in item.split(":")] for item in arguments.seeds.split(",")]
    scores = []
    with tempfile.TemporaryDirectory(prefix="lcse-fit-bench-") as folder:
        bench = Bench(arguments.program.resolve(), arguments.folder or Path(folder))
        for case in (Case(seed) for ends in ranges for seed in (range(*ends) if len(ends) == 2 else ends)):
            fit = bench.fit(case)
            best = fit["minima"][0]
            error = max(best["errors"]["couplings"][name] for name in case.couplings)
            scores.append({"fault": case.fault, "joint": case.joint, "outcome": outcome(case, fit),
                           "decidable": bench.is_decidable(case, fit), "seconds": fit["seconds"],
                           "within": [is_within(errors, case, best) for errors in (1, 2)],
                           "error": error / case.largest})
            if arguments.each:
                print(case.seed, case.magnet.name, case.fault, scores[-1]["outcome"], scores[-1]["decidable"],
                      *(f"{name} {truth:.3g}: {best['couplings'][name]:.3g} +- {best['errors']['couplings'][name]:.2g}"
                        for name, truth in case.couplings.items()), sep=", ", flush=True)
    summarise(scores)


if __name__ == "__main__":
    main()
