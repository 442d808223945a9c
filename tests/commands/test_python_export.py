"""The exported Python module, imported and compared with lcse eval."""
import runpy
import unittest
from fractions import Fraction

from program import ProgramCase

SERIES = "series: {free_energy: 8, susceptibility: 8, structure_factor: 6}\n"
TEMPERATURES = [3, 5, 20]


class PythonExport(ProgramCase):
    JOBS = {"plain": "lattice: anisotropic-triangular\n" + SERIES,
            "more": "lattice: ladder\nspin: 3/2\nseries: {field: 6, static_susceptibility: 6, dynamics: 6}\n",
            "clash": "lattice: ladder\nspin: 3/2\ncouplings: {J1: t, J2: u}\nseries: {field: 6, dynamics: 6}\n",
            "symbolic": "lattice: sawtooth\nspin: symbolic\n" + SERIES,
            "unlike": """
lattice:
  vectors: [[1]]
  sites: {A: {position: [0], g: gA}, "B'''": {position: [0.5], spin: 1, single_ion: {zz: J2}}}
  bonds: [{coupling: J1, from: A, to: "B'''"}, {coupling: {xx: J1, xz: J2}, from: "B'''", to: A, cell: [1]}]
series: {free_energy: 6, susceptibility: 6}
"""}

    def module(self, name):
        path = self.folder / f"{name}.py"
        path.write_text(self.lcse(f"export {name}.h5 --format python"), encoding="utf-8")
        return runpy.run_path(str(path))

    def compare(self, ours, line, within=1e-9):
        points = self.json(f"eval {line} --temperature {','.join(map(str, TEMPERATURES))}")["points"]
        for value, spread, point in zip(*ours, points, strict=True):
            self.assertAlmostEqual(value, point["value"], delta=within * abs(value), msg=line)
            self.assertAlmostEqual(spread, point["spread"], delta=within * abs(value), msg=line)

    def test_coefficients_are_exact(self):
        self.assertEqual(self.module("plain")["coefficients"]("susceptibility")[0, 1], Fraction(-1, 8))

    def test_every_quantity_matches_eval(self):
        for name, values, options in [("plain", {}, ""), ("symbolic", {"S": 1.5}, " --spin 3/2"),
                                      ("unlike", {"gA": 2.2}, ",gA=2.2")]:
            module = self.module(name)
            values = {"J1": 0.7, "J2": -1.1, **values}
            line = f"{name}.h5 --couplings J1=0.7,J2=-1.1{options}"
            for quantity in ("susceptibility", "specific_heat", "energy", "entropy", "free_energy"):
                self.compare(module[quantity](TEMPERATURES, values, spread=True), f"{line} --quantity {quantity}")
            if name == "unlike":
                self.compare(module["susceptibility"](TEMPERATURES, values, [1, 2, 2], spread=True),
                             f"{line} --direction 1,2,2")
            else:
                # The module has only the Pade approximants. Naming them keeps `eval` from its sums for the cold.
                named = "1/5,2/4,3/3,4/2,5/1,1/4,2/3,3/2,4/1"
                self.compare(module["structure_factor"]([0.3, 1.4], TEMPERATURES, values, spread=True),
                             f"{line} --k 0.3,1.4 --cartesian --approximants {named}")

    def test_fields_and_dynamics_match_eval(self):
        module, values, line = self.module("more"), {"J1": 0.3, "J2": -0.2}, "more.h5 --couplings J1=0.3,J2=-0.2"
        self.compare(module["magnetisation"](TEMPERATURES, 4, values, spread=True),
                     f"{line} --quantity magnetisation --field 4", within=1e-5)  # eval may sum at fixed m
        line += " --k 0.7,1.1 --cartesian --quantity"
        self.compare(module["static_susceptibility"]([0.7, 1.1], TEMPERATURES, values, spread=True),
                     f"{line} static_susceptibility")
        for power in (1, 2):
            self.compare(module["frequency_moment"](power, [0.7, 1.1], TEMPERATURES, values, spread=True),
                         f"{line} frequency_moment --power {power}")

    def test_a_coupling_may_have_the_name_of_a_variable(self):
        plain, clash = self.module("more"), self.module("clash")
        for function, arguments in [("magnetisation", (5, 4)), ("frequency_moment", (2, [0.7, 1.1], 5))]:
            self.assertEqual(clash[function](*arguments, {"t": 0.3, "u": -0.2}),
                             plain[function](*arguments, {"J1": 0.3, "J2": -0.2}))

    def test_a_missing_series_names_the_line_to_add(self):
        with self.assertRaisesRegex(KeyError, "static_susceptibility: 10"):
            self.module("plain")["static_susceptibility"]([0, 0], 1, {"J1": 1, "J2": 1})


if __name__ == "__main__":
    unittest.main()
