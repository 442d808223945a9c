"""Unlike sites and matrices, from the job to the numbers, against exact diagonalisation."""
import csv
import math
import runpy
import unittest
from fractions import Fraction

import numpy as np

from program import ProgramCase

TRIANGLE = """
lattice:
  sites:
    Ni: {position: [0, 0], spin: 1, single_ion: {D: D, E: D/4}, g: {xxz: [ga, gc], xz: sqrt(3)/10}}
    Cu: {position: [1, 0], g: 2.2}
    Co: {position: [0, 1], g: [[ga, 0.5, 0], [0, 1, 0], [0, 0, 3]]}
  bonds:
    - {coupling: {isotropic: J, dm: [K, 0, sqrt(3)*K]}, from: Ni, to: Cu}
    - {coupling: {xxz: [J, J+K], yz: K/2}, from: Cu, to: Co}
    - {coupling: J, from: Co, to: Ni}
series: {free_energy: 8, susceptibility: 8}
"""
VALUES = {"J": 1.0, "K": -0.4, "D": 0.7, "ga": 2.1, "gc": 2.4}
COUPLINGS = "--couplings " + ",".join(f"{name}={value}" for name, value in VALUES.items())
T = 6
CURIE_UNIT = 0.375148  # N_A mu_B^2 / k_B in emu K / mol


def spin_matrices(spin):
    m = np.arange(spin, -spin - 1, -1)
    raising = np.diag(np.sqrt(spin * (spin + 1) - m[1:] * (m[1:] + 1)), 1)
    return [(raising + raising.T) / 2, (raising - raising.T) / 2j, np.diag(m)]


def exact_triangle(J, K, D, ga, gc):
    """The Kubo tensor and the thermodynamics of TRIANGLE at T, per site."""
    ni = [np.kron(s, np.eye(4)) for s in spin_matrices(1)]
    cu = [np.kron(np.eye(3), np.kron(s, np.eye(2))) for s in spin_matrices(0.5)]
    co = [np.kron(np.eye(6), s) for s in spin_matrices(0.5)]
    root3 = math.sqrt(3)
    h = D * ni[2] @ ni[2] + D / 4 * (ni[0] @ ni[0] - ni[1] @ ni[1])
    h += J * sum(ni[a] @ cu[a] + cu[a] @ co[a] + co[a] @ ni[a] for a in range(3))
    h += K * (ni[1] @ cu[2] - ni[2] @ cu[1]) + root3 * K * (ni[0] @ cu[1] - ni[1] @ cu[0])
    h += K * cu[2] @ co[2] + K / 2 * cu[1] @ co[2]
    moment = [ga * ni[0] + root3 / 10 * ni[2] + 2.2 * cu[0] + ga * co[0] + 0.5 * co[1],
              ga * ni[1] + 2.2 * cu[1] + co[1], gc * ni[2] + 2.2 * cu[2] + 3 * co[2]]
    levels, states = np.linalg.eigh(h)
    z = np.exp(-levels / T).sum()
    weights = np.exp(-levels / T) / z
    gaps = levels[None, :] - levels[:, None] + 1e-30
    kubo = -weights[:, None] * np.expm1(-gaps / T) / gaps
    moment = np.array([states.conj().T @ component @ states for component in moment])
    energy = weights @ levels
    return {"tensor": np.einsum("mn,amn,bnm->ab", kubo, moment, moment).real / 3, "energy": energy / 3,
            "free_energy": -T * math.log(z) / 3, "entropy": (math.log(z) + energy / T) / 3,
            "specific_heat": (weights @ levels**2 - energy**2) / T**2 / 3}


EXACT = exact_triangle(**VALUES)


def exact_component(name):
    return EXACT["tensor"]["xyz".index(name[0]), "xyz".index(name[1])]


def value_of_term(coefficient, powers):
    """A term of chi / beta, from the power of each name."""
    values = {**VALUES, "sqrt(3)": math.sqrt(3), **{name: VALUES[name] / T for name in "JKD"}}
    return float(Fraction(coefficient)) * math.prod(values[name] ** int(power) for name, power in powers)


class Anisotropy(ProgramCase):
    JOBS = {"triangle": TRIANGLE,
            "xxz": "lattice: chain\ncouplings: {J1: {xxz: [J, Jz]}}\ng: {xxz: [2, gc]}\ndefaults: {Jz: 2, gc: 3}\n"
                   "series: {free_energy: 8, susceptibility: 8, field: 6}",
            "one_g": "lattice: dimer\ng: [1, 2, 3]\nseries: {susceptibility: 6, field: 6}",
            "plain": "lattice: dimer\nseries: {susceptibility: 6, field: 6}"}

    def point(self, options, job=f"triangle.h5 {COUPLINGS}"):
        return self.json(f"eval {job} --temperature {T} {options}")["points"][0]

    def test_directions(self):
        chi = EXACT["tensor"]
        oblique = np.array([1, -2, 2]) / 3
        for option, expected in [("", chi.trace() / 3), ("--direction powder", chi.trace() / 3),
                                 ("--direction y", chi[1, 1]), ("--direction xz", (chi[0, 0] + chi[2, 2]) / 2),
                                 ("--direction -1,2,-2", oblique @ chi @ oblique)]:
            point = self.point(option + " --bare")
            self.assertAlmostEqual(point["value"], expected, delta=1e-7, msg=option)
            self.assertAlmostEqual(point["bare_series"], expected, delta=1e-7, msg=option)

    def test_whole_tensor_per_mole(self):
        tensor = self.point("--tensor --molar")["tensor"]
        self.assertEqual(len(tensor), 6)
        for name, value in tensor.items():
            self.assertAlmostEqual(value, CURIE_UNIT * exact_component(name), delta=1e-7, msg=name)
        table = self.lcse(f"eval triangle.h5 {COUPLINGS} --temperature {T} --tensor --format csv")
        self.assertAlmostEqual(float(next(csv.DictReader(table.splitlines()))["xz"]), exact_component("xz"), delta=1e-7)

    def test_thermodynamics_needs_no_g(self):
        for name in ["free_energy", "energy", "entropy", "specific_heat"]:
            for option, unit in [("", 1), ("--molar", 8.314463)]:
                point = self.point(f"--quantity {name} {option}", "triangle.h5 --couplings J=1,K=-0.4,D=0.7")
                self.assertAlmostEqual(point["value"] / unit, EXACT[name], delta=1e-6, msg=name)

    def test_a_weak_field_gives_the_same_response(self):
        for job, direction in [("xxz.h5 --couplings J=1", "z"), ("one_g.h5 --couplings J1=1", "1,2,2")]:
            options = f"--direction {direction} --molar"
            self.assertAlmostEqual(self.point(f"{options} --field 0.001T", job)["value"],
                                   self.point(options, job)["value"], delta=1e-7)
        self.assertEqual(self.point("--direction x --field 0", "xxz.h5 --couplings J=1")["value"],
                         self.point("--direction x", "xxz.h5 --couplings J=1,Jz=2,gc=3")["value"])

    def test_an_isotropic_magnet_has_no_direction(self):
        job = "plain.h5 --couplings J1=1"
        point = self.point("--direction 1,1,0 --tensor", job)
        self.assertEqual([point["value"], point["tensor"]["zz"]], 2 * [self.point("", job)["value"]])
        self.assertEqual(point["tensor"]["xy"], 0)

    def test_a_plot_names_the_g_factors_too(self):
        self.lcse("eval xxz.h5 --couplings J=1,Jz=2,gc=3.25 --temperature 5:20 --plot chi.svg")
        self.assertIn("3.25", (self.folder / "chi.svg").read_text(encoding="utf-8"))

    def test_json_export(self):
        exported = self.json("export triangle.h5")
        chi = exported["susceptibility"]
        names = exported["couplings"] + [variable["name"] for variable in chi["variables"]]
        self.assertEqual(len(chi["components"]), 6)
        for component in chi["components"]:
            total = sum(value_of_term(term["coefficient"], zip(names, term["powers"] + term["variable_powers"]))
                        for term in component["terms"])
            self.assertAlmostEqual(total / T, exact_component(component["axes"]), delta=1e-7)

    def test_csv_export(self):
        lines = self.lcse("export triangle.h5 --format csv --series susceptibility").splitlines()
        rows = list(csv.DictReader(line for line in lines if not line.startswith("#")))
        for component, expected in [("", EXACT["tensor"].trace() / 3), ("yz", exact_component("yz"))]:
            total = sum(value_of_term(row["coefficient"], [(name, row[name]) for name in [*VALUES, "sqrt(3)"]])
                        for row in rows if row["component"] == component)
            self.assertAlmostEqual(total / T, expected, delta=1e-7)

    def test_python_export(self):
        path = self.folder / "exported.py"
        path.write_text(self.lcse("export triangle.h5 --format python"))
        module = runpy.run_path(str(path))
        axis = np.array([1, 2, 2]) / 3
        self.assertAlmostEqual(float(module["susceptibility"](T, VALUES, [1, 2, 2])), axis @ EXACT["tensor"] @ axis,
                               delta=1e-7)
        self.assertAlmostEqual(float(module["free_energy"](T, VALUES)), EXACT["free_energy"], delta=1e-6)

    def test_a_file_grows_to_a_higher_order(self):
        (self.folder / "growing.yaml").write_text(TRIANGLE.replace("8", "4"))
        self.lcse("run growing.yaml")
        (self.folder / "growing.yaml").write_text(TRIANGLE.replace("8", "6"))
        self.lcse("run growing.yaml")
        self.assertEqual(self.point("--tensor", f"growing.h5 {COUPLINGS}"), self.point("--tensor --order 6"))
        (self.folder / "growing.yaml").write_text(TRIANGLE.replace("from: Cu, to: Co", "from: Co, to: Cu"))
        self.assertIn("only the job has the bond", self.lcse("run growing.yaml", status=2))

    def test_refusals(self):
        for line, remedy in [("triangle.h5 --couplings J=1,K=0,D=0,ga=2", "as in gc=2.1"),
                             ("xxz.h5 --couplings J=1 --direction up", "Cartesian"),
                             ("xxz.h5 --couplings J=1 --direction 0,0,0", "length 0"),
                             ("xxz.h5 --couplings J=1 --g 2", "give --molar"),
                             ("xxz.h5 --couplings J=1 --tensor --quantity entropy", "only the susceptibility"),
                             ("xxz.h5 --couplings J=1 --field 1 --direction x", "only along z"),
                             ("xxz.h5 --couplings J=1 --field 1 --direction powder", "only along z"),
                             ("plain.h5 --couplings J1=1 --molar", "add --g")]:
            self.assertIn(remedy, self.lcse(f"eval {line} --temperature 5", status=2))


if __name__ == "__main__":
    unittest.main()
