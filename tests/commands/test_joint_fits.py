"""Fits of several simulated curves, made by exact diagonalisation or from a longer series than is fitted."""
import json
import unittest
from functools import reduce

import numpy as np

from program import ROOT, ProgramCase, reference

CURIE_UNIT = 0.375148  # N_A mu_B^2 / k_B in emu K / mol
KELVIN_PER_TESLA = 0.671714
R = 8.314463


def spin_operators(spin, sites):
    """Sx, Sy / i and Sz of each site, which are all real."""
    m = np.arange(spin, -spin - 1, -1)
    raising = np.diag(np.sqrt(spin * (spin + 1) - m[1:] * (m[1:] + 1)), 1)
    return [[reduce(np.kron, [s if i == site else np.eye(len(m)) for i in range(sites)])
             for s in ((raising + raising.T) / 2, (raising - raising.T) / 2, np.diag(m))] for site in range(sites)]


def exchange(a, b):
    return a[0] @ b[0] - a[1] @ b[1] + a[2] @ b[2]


class AlternatingRing:
    """Eight spins 1/2 with J1 = 10 K, J2 = 3 K and g = 2.2, which stand for the infinite chain above 4 K."""
    G = 2.2

    def __init__(self):
        spins = spin_operators(0.5, 8)
        total = sum(spin[2] for spin in spins)
        h = sum((10, 3)[i % 2] * exchange(spins[i - 1], spins[i]) for i in range(8))
        levels, states = np.linalg.eigh(h + 1e-3 * total)
        self.m = np.diag(total) @ states**2
        self.levels = levels - 1e-3 * self.m

    def weights(self, t, tesla):
        energies = self.levels - self.G * KELVIN_PER_TESLA * tesla * self.m
        weights = np.exp((energies.min() - energies) / t)
        return energies, weights / weights.sum()

    def moment(self, t, tesla):
        return self.G * self.weights(t, tesla)[1] @ self.m / 8

    def chi(self, t, tesla):
        return CURIE_UNIT * self.moment(t, tesla) / (KELVIN_PER_TESLA * tesla)

    def heat(self, t, tesla):
        energies, weights = self.weights(t, tesla)
        return R * weights @ (energies - weights @ energies)**2 / t**2 / 8


class FitCase(ProgramCase):
    def setUp(self):
        self.random = np.random.RandomState(1)

    def write(self, name, header, rows, noise):
        """The last number of each row gets that relative noise."""
        lines = [",".join(map(str, [*row[:-1], row[-1] * (1 + noise * self.random.randn())])) for row in rows]
        (self.folder / name).write_text("\n".join([header, *lines, ""]))

    def fit(self, line):
        return self.json(f"fit {line} --threads 1")


class Thermodynamics(FitCase):
    JOBS = {"chain": "lattice: alternating-chain\nseries: {free_energy: 10, susceptibility: 10, field: 10}"}
    RING = AlternatingRing()

    def write_heat(self, name, fields, factor=1):
        self.write(name, "B (T),T (K),C/T (mJ/mol/K2)",
                   [(b, t, 1000 * factor * (self.RING.heat(t, b) + 1e-3 * t**3 - 3e-7 * t**5) / t)
                    for b in fields for t in np.geomspace(4, 25, 30)], 0.005)

    def setUp(self):
        super().setUp()
        self.write("chi.csv", "H (Oe),T (K),chi (emu/mol)",
                   [(1000, t, self.RING.chi(t, 0.1)) for t in np.geomspace(4, 300, 60)], 0.002)

    def test_chi_heat_in_two_fields_and_isotherms_share_the_couplings(self):
        self.write_heat("heat.csv", [0, 9])
        self.write("mh.csv", "T (K),B (T),M (muB/f.u.)",
                   [(t, b, self.RING.moment(t, b)) for t in (5, 10) for b in range(1, 15)], 0.002)
        fit = self.fit("chi.csv heat.csv mh.csv --plot all.pdf")
        self.assert_finds(fit, 0.05, J1=10, J2=3, g=2.2)
        self.assertEqual((len(fit["minima"]), fit["warnings"]), (1, []))
        self.assertEqual([curve["kind"] for curve in fit["curves"] if curve["points"] > 10],
                         ["susceptibility"] + 2 * ["specific_heat"] + 2 * ["magnetisation"])
        self.assertAlmostEqual(sum(curve["shares"]["J2"] for curve in fit["curves"]), 1)
        self.assertTrue((self.folder / "all.pdf").read_bytes().startswith(b"%PDF"))

    def test_a_wrong_mass_makes_the_curves_disagree_unless_the_scale_is_free(self):
        self.write_heat("heavy.csv", [0], factor=1.1)
        cause, symptom, *_ = self.fit("chi.csv heavy.csv")["warnings"]
        self.assertRegex(cause, r"heavy.csv would fit far better if its values were [89].* % smaller.*--free-scale")
        self.assertIn("the curves disagree", symptom)
        fit = self.fit("chi.csv heavy.csv --for heavy.csv --free-scale")
        self.assert_finds(fit, 0.1, **{"J1": 10, "J2": 3, "scale (heavy.csv)": 1.1})
        self.assertEqual(fit["warnings"], [])

    def test_a_lattice_that_was_subtracted_twice_is_warned_of(self):
        self.write("less.csv", "T (K),C 0 T (J/mol/K)",
                   [(t, self.RING.heat(t, 0) - 2e-5 * t**3) for t in np.geomspace(4, 20, 30)], 0.005)
        self.assertIn("comes out negative", self.fit("chi.csv less.csv --starts 8")["warnings"][0])

    def test_a_job_gives_each_file_its_options_and_keeps_the_files(self):
        self.write_heat("heat.csv", [0])
        self.write("blank.csv", "T (K),C (J/mol/K)", [(t, 2e-3 * t**3 - 6e-7 * t**5) for t in range(3, 27)], 0)
        (self.folder / "job.yaml").write_text(
            self.JOBS["chain"] + "\noutput: chain.h5\nfit:\n  format: json\n  systematic: 0\n"
            "  fix: {J1: 0.8617333meV}\n"
            "  data: [chi.csv, {file: heat.csv, t_max: 20, exclude: [7, 8], lattice_heat: blank.csv}]")
        fit = self.fit("chi.csv heat.csv --systematic 0 --fix J1=0.8617333meV --for heat.csv --t-max 20 "
                       "--exclude 7:8 --lattice-heat blank.csv")
        self.assert_finds(fit, 0.05, J2=3, reference_scale=0.5)
        self.assertLessEqual(fit["curves"][1]["range"][1], 20)
        printed = self.lcse("run job.yaml")
        self.assertEqual(json.loads(printed), fit)
        (self.folder / "blank.csv").unlink()
        self.assertEqual(self.lcse("resume chain.h5"), printed)


class TwoMinima(FitCase):
    JOBS = {"paper": "lattice: anisotropic-triangular\nseries: {free_energy: 11, susceptibility: 11}"}

    def test_a_tail_that_only_mimics_a_smooth_fault_is_not_fitted_but_is_in_the_errors(self):
        (self.folder / "lanczos.csv").write_bytes((ROOT / "jobs/cs2cubr4_simulated.csv").read_bytes())
        curve = "lanczos.csv --t-min 10 --order 10 --starts 8"  # 0.2 % off at 10 K, no tail
        for options, coupling in [("--bound J2=0:8", 4.0), ("--fix J1=6.1", 14.87)]:
            best = self.fit(f"{curve} {options}")["minima"][0]
            self.assertEqual(best["tail"], 0)
            self.assertAlmostEqual(best["couplings"]["J2"], coupling, delta=0.05)
        best, clean = (self.fit(f"{curve} {options}")["minima"][0] for options in ("", "--fix tail=0,chi0=0"))
        error, background = (best[key]["couplings"]["J2"] for key in ("errors", "background_errors"))
        self.assertAlmostEqual(best["couplings"]["J2"], 14.9, delta=error)
        self.assertAlmostEqual(np.sqrt(error**2 - background**2), clean["errors"]["couplings"]["J2"], delta=0.002)

    def test_the_specific_heat_tells_the_papers_minima_apart(self):
        def curve(quantity, temperatures):
            points = self.json(f"eval --couplings J1=6.1,J2=14.9 --quantity {quantity} --temperature {temperatures}")
            return [(point["temperature"], point["value"]) for point in points["points"]]
        self.write("chi.csv", "T (K),chi (emu/mol)",
                   [(t, CURIE_UNIT * 2.09**2 * chi) for t, chi in curve("susceptibility", "10:300:3")], 0.003)
        self.write("heat.csv", "T (K),C 0 T (J/mol/K)",
                   [(t, R * c + 2e-4 * t**3) for t, c in curve("specific_heat", "10:30:0.5")], 0.005)
        alone = self.fit("chi.csv --order 10")
        self.assertIn("2 minima fit equally well", " ".join(alone["warnings"]))
        self.assertEqual(alone["separated_by"][0]["kind"], "specific_heat")
        self.assertAlmostEqual(alone["separated_by"][0]["temperature"], 11, delta=3)
        both = self.fit("chi.csv heat.csv --order 10")
        self.assertEqual((len(both["minima"]), both["warnings"]), (1, []))
        self.assert_finds(both, 0.05, J1=6.1, J2=14.9, g=2.09)


class Dimers(FitCase):
    JOBS = {"dimer": "lattice: dimer\nseries: {susceptibility: 12, free_energy: 12}"}

    def test_a_job_that_lacks_a_series_for_its_fit_is_refused_before_the_run(self):
        levels = [(t, np.exp(8 / t)) for t in range(6, 60, 2)]
        self.write("chi.csv", "T (K),chi (emu/mol)", [(t, 1.6 / (t * (3 + x))) for t, x in levels], 0.002)
        self.write("heat.csv", "T (K),C_mag (J/mol/K)", [(t, 96 * R * x / (t * (3 + x))**2) for t, x in levels], 0.002)
        job = "lattice: dimer\nseries: {susceptibility: 12}\nfit: {data: [chi.csv, heat.csv]}\n"
        (self.folder / "short.yaml").write_text(job)
        self.assertIn("heat.csv: the results hold no free_energy series", self.lcse("run short.yaml", status=2))
        self.assertFalse((self.folder / "short.h5").exists())
        self.assertIn("Minimum 1", self.lcse("run short.yaml --output dimer.h5"))  # which holds that series


class Directions(FitCase):
    JOBS = {"pair": "lattice: dimer\nspin: 1\nsingle_ion: D\ng: {xxz: [gab, gc]}\nseries: {susceptibility: 8}",
            "layer": "lattice: triangular\ng: {xxz: [gab, gc]}\nseries: {susceptibility: 6}",
            "rhombic": "lattice: triangular\ng: [[gx, 0, 0], [0, gy, 0], [0, 0, gz]]\nseries: {susceptibility: 4}",
            "centred": "lattice: bcc\ng: {xxz: [gab, gc]}\nseries: {susceptibility: 4}"}

    def test_directions_that_are_missing_or_unclear_are_warned_of_first(self):
        self.write("one.csv", "T (K),chi (emu/mol)", [(t, 0.4 / (t + 3)) for t in range(10, 300, 10)], 0.001)

        def first_warning(line):
            return self.fit(f"{line} --fix J1=2")["warnings"][0]
        self.assertIn("do not show the crystal's axes", first_warning("one.csv --results centred.h5 --direction b"))
        self.assertIn("names no direction", first_warning("one.csv one.csv --results layer.h5"))

    def test_a_b_and_c_are_the_vectors_of_the_lattice(self):
        # Free spins with g = 2, 3 and 4 along x, y and z. The layer has b at 60 degrees to x.
        for direction, g_squared in [("b", 7.75), ("y", 9), ("a", 4), ("c", 16), ("ab", 6.5), ("bc", 11.875),
                                     ("perp_b", 10.625), ("[110]", 5.25), ("1,1,0", 6.5)]:
            self.write("free.csv", "T (K),chi (emu/mol)",
                       [(t, CURIE_UNIT * g_squared / (4 * t)) for t in range(10, 300, 20)], 1e-4)
            fit = self.fit(f"free.csv --results rhombic.h5 --direction {direction} --fix J1=0,gx=2,gy=3,tail=0,chi0=0"
                           " --bound gz=3.99:4.01")
            self.assertLess(fit["minima"][0]["rms"], 3e-4, direction)

    def test_a_single_ion_term_has_no_form_with_minus_2j(self):
        self.write("any.csv", "T (K),chi (emu/mol)", [(t, 1 / (t + 3)) for t in range(30, 300, 10)], 0.001)
        rows = self.lcse("fit any.csv --results pair.h5 --fix J1=4,D=2,gc=2").splitlines()
        cells = {row.split()[0]: row.split() for row in reversed(rows) if row}
        self.assertEqual((cells["J1"][4], len(cells["D"])), ("-2", 4))

    def test_curves_along_two_axes_fix_what_a_powder_does_not(self):
        a, b = spin_operators(1, 2)
        levels, states = np.linalg.eigh(8 * exchange(a, b) + 5 * (a[2] @ a[2] + b[2] @ b[2]))
        gaps = levels[None, :] - levels[:, None] + 1e-30

        def chi(axis, t):
            weights = np.exp(-levels / t) / np.exp(-levels / t).sum()
            moment = (2.1, 0, 2.3)[axis] * states.T @ (a[axis] + b[axis]) @ states
            return CURIE_UNIT * (-weights[:, None] * np.expm1(-gaps / t) / gaps * moment**2).sum() / 2
        temperatures = np.geomspace(2, 300, 60)
        self.write("ab.csv", "T (K),chi_ab (emu/mol)", [(t, chi(0, t)) for t in temperatures], 0.001)
        self.write("c.csv", "T (K),chi (emu/mol)", [(t, chi(2, t)) for t in temperatures], 0.001)
        self.write("powder.csv", "T (K),chi (emu/mol)",
                   [(t, (2 * chi(0, t) + chi(2, t)) / 3) for t in temperatures], 0.001)
        fit = self.fit("ab.csv c.csv --results pair.h5 --for c.csv --direction z")
        self.assert_finds(fit, 0.05, J1=8, D=5, gab=2.1, gc=2.3)
        self.assertEqual(fit["warnings"], [])
        powder = self.fit("powder.csv --results pair.h5 --starts 10")
        self.assertIn("a powder average hides anisotropy", " ".join(powder["warnings"]))


class Scattering(FitCase):
    JOBS = {"crystal": """
lattice:
  vectors: [[3.2, 0, 0], [0, 4.4, 0], [0, 0, 6.5]]
  sites: {A: [0, 0, 0]}
  bonds:
    - {coupling: J1, from: A, to: A, cell: [1, 0, 0]}
    - {coupling: J2, from: A, to: A, cell: [0, 1, 0]}
    - {coupling: J3, from: A, to: A, cell: [0, 0, 1]}
    - {coupling: J4, from: A, to: A, cell: [1, 1, 0]}
    - {coupling: J4, from: A, to: A, cell: [1, -1, 0]}
series: {susceptibility: 8, structure_factor: 7}
"""}
    TRUTH = {"J1": 20, "J2": -8, "J3": 6, "J4": 3}

    def simulated(self, options):
        couplings = ",".join(f"{name}={value}" for name, value in self.TRUTH.items())
        return self.json(f"eval --couplings {couplings} {options}")["points"]

    def setUp(self):
        super().setUp()
        points = self.simulated("--quantity susceptibility --g 2.1 --temperature 24:300:4")
        self.write("chi.csv", "T (K),chi (emu/mol)", [(p["temperature"], p["value"]) for p in points], 0.002)

    def test_chi_and_a_powder_pattern_give_four_couplings(self):
        lines = []
        for point in self.simulated("--quantity structure_factor --ion Cu2+ --temperature 30 --powder 0.25:3:0.025"):
            bragg = 500 if abs(point["Q"] - 1.96) < 0.03 else 0
            lines.append(f"{point['Q']} {4000 * point['value'] + 150 + bragg + 4 * self.random.randn()} 4\n")
        (self.folder / "diffuse.xye").write_text("".join(lines))
        fit = self.fit("chi.csv diffuse.xye --systematic 0 --order 6 --starts 20 --for diffuse.xye --temperature 30 "
                       "--ion Cu2+ --exclude 1.9:2.02")
        self.assert_finds(fit, 0.2, **self.TRUTH, background=150)
        self.assertEqual((len(fit["minima"]), fit["warnings"]), (1, []))

    def test_points_of_a_crystal_at_two_temperatures_share_their_scale(self):
        places = " ".join("--k " + ",".join(f"{x:.2f}" for x in self.random.rand(3)) for _ in range(25))
        points = self.simulated(f"--quantity structure_factor --ion Cu2+ --temperature 35,70 {places}")
        self.write("crystal.csv", "T (K),h,k,l,I",
                   [(point["temperature"], *point["h"], 900 * point["value"] + 20) for point in points], 0.004)
        fit = self.fit("chi.csv crystal.csv --systematic 0 --order 6 --starts 10 --ion Cu2+")
        self.assert_finds(fit, 0.2, **self.TRUTH, **{"scale (crystal.csv)": 900})


class LowTemperatures(FitCase):
    JOBS = {"chain": "lattice: chain\nseries: {free_energy: 12, susceptibility: 12}",
            "cubic": "lattice: simple-cubic\nseries: {susceptibility: 10, static_susceptibility: 9}"}

    def test_an_assumed_ground_state_lets_the_cold_points_of_the_bethe_chain_be_fitted(self):
        rows = [row for row in reference("chain_bethe.csv") if float(row["h"]) == 0 and float(row["T"]) <= 2]
        self.write("heat.csv", "T (K),C_mag (J/mol/K)", [(40 * float(row["T"]), R * float(row["C"])) for row in rows],
                   0.003)
        fit = self.fit("heat.csv --results chain.h5 --ground-state T^1")
        self.assert_finds(fit, 0.02, J1=40)
        self.assertLess(fit["t_min"], 0.2 * 40)

    def test_the_fit_stays_above_the_ordering_temperature_and_reports_it(self):
        points = self.json("eval cubic.h5 --couplings J1=20 --quantity susceptibility --g 2 --temperature 14:200:2")
        self.write("chi.csv", "T (K),chi (emu/mol)", [(p["temperature"], p["value"]) for p in points["points"]], 0.01)
        fit = self.fit("chi.csv --results cubic.h5 --tolerance 20")
        self.assertAlmostEqual(fit["minima"][0]["ordering_temperature"], 0.946 * 20, delta=0.8)
        self.assertEqual(fit["curves"][0]["cold_limit"], "ordering")
        self.assertGreater(fit["t_min"], 0.946 * 20)


if __name__ == "__main__":
    unittest.main()
