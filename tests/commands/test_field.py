"""A magnetic field through the command line: the exports, and lcse eval with its units, refusals and plots."""
import csv
import math
import unittest
from fractions import Fraction

from program import ProgramCase, reference

KELVIN_PER_TESLA = 0.67171381563  # mu_B / k_B
GAS_CONSTANT = 8.314462618


def spin_one_ion(d, field, temperature):
    """The free energy and the moment of D Sz^2 - h Sz."""
    weights = {m: math.exp((field * m - d * m * m) / temperature) for m in (-1, 0, 1)}
    z = sum(weights.values())
    return -temperature * math.log(z), (weights[1] - weights[-1]) / z


class Field(ProgramCase):
    JOBS = {"chain": "lattice: chain\nseries: {field: 12}\n",
            "zero": "lattice: chain\nseries: {free_energy: 12, susceptibility: 12}\n",
            "ion": "lattice: dimer\nspin: 1\nsingle_ion: D\nseries: {field: 8, free_energy: 8}\n",
            "ferri": "lattice: honeycomb\nspin: {A: 1/2, B: 3/2}\ng: 2.2\nseries: {field: 4, free_energy: 4}\n"}

    def values(self, line, key="value"):
        return [point[key] for point in self.json("eval " + line)["points"]]

    def test_the_chain_is_within_half_a_percent_of_the_bethe_ansatz(self):
        rows = {(float(row["T"]), float(row["h"])): row for row in reference("chain_bethe.csv")}
        temperatures, fields = (",".join(sorted({str(key[i]) for key in rows})) for i in (0, 1))
        for quantity, column in [("magnetisation", "m"), ("specific_heat", "C"), ("susceptibility", "chi")]:
            points = self.json(f"eval chain.h5 --couplings J1=1 --temperature {temperatures} --field {fields} "
                               f"--quantity {quantity}")["points"]
            known = [(point, rows[key]) for point in points if (key := (point["temperature"], point["field"])) in rows]
            self.assertEqual(len(known), len(rows))
            for point, row in known:
                self.assertTrue(point["trusted"] or point["temperature"] < 0.75, point)
                if point["trusted"]:
                    exact = float(row[column])
                    self.assertAlmostEqual(point["value"], exact, delta=0.005 * exact, msg=row)

    def test_either_series_gives_zero_field(self):
        for quantity in ["susceptibility", "specific_heat", "energy", "entropy", "free_energy"]:
            options = f"--couplings J1=2 --temperature 2,5 --quantity {quantity}"
            expected = self.values(f"zero.h5 {options}")
            for line in [f"chain.h5 {options}", f"chain.h5 {options} --field 0", f"zero.h5 {options} --field 0"]:
                for value, other in zip(self.values(line), expected, strict=True):
                    self.assertAlmostEqual(value, other, places=7, msg=line)

    def test_the_free_energy_has_its_single_ion_term_and_all_its_spins(self):
        options = "ion.h5 --couplings J1=0,D=0.3 --temperature 1.5 --quantity"
        self.assertAlmostEqual(self.values(f"{options} free_energy")[0], spin_one_ion(0.3, 0, 1.5)[0])
        for quantity, exact in zip(["free_energy", "magnetisation"], spin_one_ion(0.3, -2, 1.5)):
            self.assertAlmostEqual(self.values(f"{options} {quantity} --field=-2")[0], exact)
        free = self.values("ferri.h5 --couplings J1=0 --temperature 3 --quantity free_energy")
        self.assertAlmostEqual(free[0], -3 * math.log(2 * 4) / 2)

    def test_laboratory_units(self):
        options = "chain.h5 --couplings J1=3 --temperature 5 --quantity"
        for quantity, factor in [("magnetisation", 2.1), ("susceptibility", 0.375148 * 2.1**2),
                                 ("specific_heat", GAS_CONSTANT), ("free_energy", GAS_CONSTANT)]:
            plain = self.values(f"{options} {quantity} --field {9 * 2.1 * KELVIN_PER_TESLA}")[0]
            for field in ["9T", "90kOe", "90000Oe", "9000mT"]:
                value = self.values(f"{options} {quantity} --field {field} --g 2.1")[0]
                self.assertAlmostEqual(value / plain / factor, 1, places=5, msg=quantity + field)
        self.assertEqual(self.values(f"{options} energy --field 0:1:0.5,9T --g 2", "field"), [0, 0.5, 1, 9])
        saturated = self.values("ferri.h5 --couplings J1=0.1 --temperature 1 --quantity magnetisation --field 50T")
        self.assertAlmostEqual(saturated[0], 2.2 * (0.5 + 1.5) / 2)

    def test_the_exported_series_is_the_bare_series(self):
        beta_j, b = Fraction(1, 2), 1.5
        t = math.tanh(b / 2)
        series = self.json("export chain.h5")["field"]
        terms = [(*term["powers"], *term["variable_powers"], Fraction(term["coefficient"]))
                 for term in series["terms"]]
        ln_z = math.log(2 * math.cosh(b / 2)) + sum(c * beta_j**n * t**k for n, k, c in terms)
        bare = self.values("chain.h5 --couplings J1=1 --temperature 2 --field 3 --quantity free_energy --bare",
                           "bare_series")
        self.assertAlmostEqual(bare[0], -2 * ln_z, places=12)
        self.assertIn("tanh(beta h / 2)", str(series))

    def test_tables_and_plots(self):
        options = "eval chain.h5 --couplings J1=4 --g 2"
        table = self.lcse(f"{options} --temperature 1,6 --field 0:9:0.25T --quantity magnetisation --format csv "
                          "--plot m.svg")
        rows = list(csv.DictReader(table.splitlines()))
        self.assertEqual([(row["temperature"], row["field"], row["trusted"]) for row in (rows[4], rows[-1])],
                         [("1", "1", "0"), ("6", "9", "1")])
        self.assertIn("not trusted", (self.folder / "m.svg").read_text(encoding="utf-8"))
        self.lcse(f"{options} --temperature 4:30:1 --field 0,5,9T --quantity specific_heat --plot c.svg")
        self.assertIn("J/(mol K)", (self.folder / "c.svg").read_text(encoding="utf-8"))

    def test_refusals_name_the_remedy(self):
        for line, remedy in [("zero.h5 --field 1", "'field: 10'"),
                             ("chain.h5 --quantity magnetisation", "--field 0.5"),
                             ("chain.h5 --field 9T", "add --g"),
                             ("chain.h5 --field 9Tsl", "T, mT, Oe or kOe"),
                             ("chain.h5 --field 1T,2Oe,3 --g 2", "give '3' one too"),
                             ("chain.h5 --field 1 --ground-state T^1", "zero field only"),
                             ("chain.h5 --field 1 --quantity structure_factor", "it serves magnetisation"),
                             ("ferri.h5 --field 1T --g 2", "a g of its own")]:
            self.assertIn(remedy, self.lcse(f"eval {line} --couplings J1=1 --temperature 2", status=2))


if __name__ == "__main__":
    unittest.main()
