"""`eval` and `fit` share one forward model, so a fit gives back whatever `eval` was given. All data are simulated."""
import random
import unittest

import numpy as np

from program import ProgramCase

SERIES = "\nseries: {free_energy: 10, susceptibility: 10, field: 8}"
KELVIN_PER_TESLA = 0.67171381563
PLAIN = "--fix chi0=0,tail=0"

# The quantity of `eval` and the heading of its column, for each kind of curve.
KINDS = {"chi": ("magnetisation_over_field", "chi (emu/mol)"), "heat": ("specific_heat", "Cmag (J/mol/K)"),
         "isotherm": ("magnetisation", "M (muB/f.u.)")}


class ForwardModel(ProgramCase):
    JOBS = {"chain": "lattice: chain" + SERIES,
            "unequal_g": "lattice: chain\nspin: 1\ng: {xxz: [gab, gc]}" + SERIES,
            "xxz": "lattice: chain\ncouplings: {J1: {xxz: [J, Jz]}}" + SERIES,
            "triangular": "lattice: triangular\ncouplings: {J1: {xxz: [J, Jz]}}\nseries: {field: 8}"}

    def simulate(self, name, job, kind, truth, temperatures, fields, options=""):
        """Writes the trusted points of a curve. `truth` has the couplings, and perhaps g and zJ."""
        quantity, heading = KINDS[kind]
        couplings = ",".join(f"{key}={value}" for key, value in truth.items() if key not in ("g", "zJ"))
        line = f"eval {job}.h5 --couplings {couplings} --quantity {quantity} --temperature {temperatures} --molar"
        line += f" --field {fields}T" if fields != 0 else ""
        line += f" --g {truth['g']}" if "g" in truth else ""
        line += f" --mean-field {truth['zJ']}" if "zJ" in truth else ""
        points = [point for point in self.json(f"{line} {options}")["points"] if point["trusted"]]
        self.assertGreater(len(points), 8, line)
        rows = [f"{point.get('field', 0)},{point['temperature']},{point['value']:.8g}" for point in points]
        (self.folder / name).write_text("\n".join([f"B (T),T (K),{heading}", *rows]) + "\n")
        return points

    def assert_fits_back(self, line, truth, tolerance):
        values = self.json("fit " + line)["minima"][0]["values"]
        for name, value in truth.items():
            self.assertAlmostEqual(values[name], value, delta=tolerance * max(abs(value), 2), msg=f"{name}: {line}")

    def draw_and_fit(self, draw):
        job = draw.choice(["chain", "unequal_g", "xxz"])
        kind = draw.choice(list(KINDS))
        coupling = round(draw.uniform(3, 6), 2)
        truth = {"J": coupling, "Jz": round(draw.uniform(0.6, 1.5) * coupling, 2)} if job == "xxz" else {"J1": coupling}
        truth |= {"gab": round(draw.uniform(1.9, 2.2), 2), "gc": round(draw.uniform(2.3, 3), 2)} \
            if job == "unequal_g" else {"g": round(draw.uniform(1.9, 2.4), 2)}
        direction = "z" if job == "xxz" else draw.choice(["x", "z", "1,2,2", "powder"])
        field = "0.5:14:0.5" if kind == "isotherm" else draw.choice([0, 0.5, 5])
        shared = f"--direction {direction}"
        hottest = 30 if kind == "heat" else 120
        temperatures = 3 * coupling if kind == "isotherm" else ",".join(
            f"{t:.3f}" for t in np.geomspace(1.5 * coupling, hottest, 30))
        if field == 0 and job == "chain" and draw.random() < 0.7:
            shared += " --ground-state T^1"
        if (kind != "heat" or field != 0) and draw.random() < 0.5:
            truth["zJ"] = round(draw.uniform(-1, 2), 2)
        self.simulate("drawn.csv", job, kind, truth, temperatures, field, shared)

        # One curve cannot fix all, so the rest is held at the truth.
        sought = ["J" if job == "xxz" else "J1"]
        sought += [draw.choice([name for name in truth if name in ("g", "gab", "zJ")])] if kind == "chi" else []
        sought = [name for name in sought if name != "gab" or direction != "z"]
        held = "".join(f" --fix {name}={value}" for name, value in truth.items() if name not in sought)
        line = f"drawn.csv --results {job}.h5 {shared}{held} --starts 6 --bound {sought[0]}=0:"
        line += (" --mean-field" if "zJ" in truth else "") + (" " + PLAIN if kind == "chi" else "")
        self.assert_fits_back(line, {name: truth[name] for name in sought}, 0.01)

    def test_drawn_models_and_options_are_fitted_back(self):
        for seed in range(16):
            with self.subTest(seed):
                self.draw_and_fit(random.Random(seed))

    def test_a_mean_field_does_not_depend_on_the_g_of_the_job_or_on_the_method(self):
        truth = {"J1": 5, "gab": 2, "gc": 3, "zJ": 2}
        options = "--direction z --ground-state gapped"
        points = self.simulate("zj.csv", "unequal_g", "chi", truth, "10:100:3", 0, options)
        bare = self.json("eval unequal_g.h5 --couplings J1=5,gab=1,gc=1 --direction z --temperature 10:100:3")["points"]
        for point, spins in zip(points, bare):
            self.assertAlmostEqual(point["value"] * (1 / spins["value"] + 2) / (9 * 0.3751481), 1, delta=1e-3)
        self.assert_fits_back(f"zj.csv --results unequal_g.h5 {options} --mean-field {PLAIN} --fix J1=5,gab=2,gc=3",
                              {"zJ": 2}, 0.01)

    def test_each_grain_of_a_powder_has_its_own_mean_field(self):
        line = "eval xxz.h5 --couplings J=0.1,Jz=-3 --temperature 3 --tensor --mean-field 4"
        point = self.json(line)["points"][0]
        diagonal = [point["tensor"][name] for name in ("xx", "yy", "zz")]
        self.assertAlmostEqual(point["value"] / np.mean(diagonal), 1, delta=1e-3)

    def test_nothing_is_trusted_below_the_transition_of_the_mean_field(self):
        line = "eval chain.h5 --couplings J1=0.1 --temperature 0.5,2 --mean-field=-4 --field 0 --quantity specific_heat"
        self.assertEqual([point["trusted"] for point in self.json(line)["points"]], [False, True])

    def test_a_mean_field_keeps_thermodynamics_consistent(self):
        def values(quantity, temperatures, fields):
            line = f"eval chain.h5 --couplings J1=1 --mean-field 1.5 --temperature {temperatures} --field {fields}"
            return [point["value"] for point in self.json(f"{line} --quantity {quantity}")["points"]]
        for quantity, integral, sign in [("magnetisation", "free_energy", -1), ("susceptibility", "magnetisation", 1)]:
            low, high = values(integral, 3, "1.99,2.01")
            self.assertAlmostEqual(values(quantity, 3, 2)[0], sign * (high - low) / 0.02, delta=2e-5)
        for quantity, integral, sign in [("specific_heat", "energy", 1), ("entropy", "free_energy", -1)]:
            low, high = values(integral, "2.99,3.01", 2)
            self.assertAlmostEqual(values(quantity, 3, 2)[0], sign * (high - low) / 0.02, delta=2e-5)

    def test_a_powder_isotherm_is_the_mean_over_directions(self):
        points = self.simulate("powder.csv", "unequal_g", "isotherm", {"J1": 0, "gab": 2, "gc": 6}, 4, "0.5:9:0.5",
                               "--direction powder")
        cosine, weights = np.polynomial.legendre.leggauss(200)
        g = np.sqrt(4 * (1 - cosine**2) + 36 * cosine**2)
        for point in points:
            b = g * KELVIN_PER_TESLA * point["field"] / 4
            exact = np.sum(weights / 2 * g * 2 * np.sinh(b) / (1 + 2 * np.cosh(b)))
            self.assertAlmostEqual(point["value"] / exact, 1, delta=2e-4)
        self.assert_fits_back("powder.csv --results unequal_g.h5 --direction powder --fix J1=0 --bound gc=3:",
                              {"gab": 2, "gc": 6}, 0.002)

    def test_a_fit_in_a_field_reaches_as_far_as_eval(self):
        truth = {"J": 0.9, "Jz": 1.5, "g": 4.9}
        points = self.simulate("heat.csv", "triangular", "heat", truth, "1:8:0.25", 1, "--tolerance 2")
        line = "heat.csv --results triangular.h5 --direction z --g 4.9 --fix J=0.9 --starts 6"
        self.assert_fits_back(line + f" --t-min {points[0]['temperature']}", {"Jz": 1.5}, 0.002)


if __name__ == "__main__":
    unittest.main()
