"""The entropy method and the ordering temperature, against exact results. It prints the figures of the manual."""
import math
import unittest
from itertools import groupby

from program import ProgramCase, reference

BETHE_ENERGY = 0.25 - math.log(2)
COLUMNS = {"specific_heat": "C", "susceptibility": "chi", "energy": "e", "entropy": "s"}
CHAIN = [row for row in reference("chain_bethe.csv") if float(row["h"]) == 0]
RINGS = [[row for row in rows if float(row["T"]) >= 0.1]
         for _, rows in groupby(reference("gapped_rings.csv"), lambda row: (row["lattice"], row["J1"], row["J2"]))]


def job(lattice, order):
    return f"lattice: {lattice}\nseries: {{free_energy: {order}, susceptibility: {order}}}\n"


class EntropyMethod(ProgramCase):
    JOBS = {"chain": job("chain", 16), "alternating-chain": job("alternating-chain", 12), "ladder": job("ladder", 12),
            "dimer": job("dimer", 20), "haldane": job("chain", 12) + "spin: 1\n"}

    def evaluate(self, rows, quantity, exact_energy, order=12):
        """The whole output for the model and the temperatures of some rows of a reference."""
        first = rows[0]
        if "lattice" in first:
            model = f"{first['lattice']}.h5 --couplings J1={first['J1']},J2={first['J2']} --ground-state gapped"
        else:
            model = "chain.h5 --couplings J1=1 --ground-state T^1"
        energy = f" --ground-energy={first.get('e0', BETHE_ENERGY)}" if exact_energy else ""
        temperatures = ",".join(row["T"] for row in rows)
        return self.json(f"eval {model}{energy} --order {order} --quantity {quantity} --temperature {temperatures}")

    def worst_error(self, rows, quantity, exact_energy, order=12, of_peak=False):
        truths = [float(row[COLUMNS[quantity]]) for row in rows]
        points = self.evaluate(rows, quantity, exact_energy, order)["points"]
        worst = max(abs(point["value"] - truth) / (max(truths) if of_peak else truth)
                    for point, truth in zip(points, truths))
        print(rows[0].get("lattice", "chain"), rows[0].get("J2", ""), quantity, exact_energy, f"{100 * worst:.1f} %")
        return worst

    def test_the_chain_follows_the_bethe_ansatz(self):
        above = [row for row in CHAIN if float(row["T"]) >= 0.1]
        self.assertLess(self.worst_error(CHAIN, "specific_heat", True), 0.02)
        self.assertLess(self.worst_error(above, "specific_heat", False), 0.06)
        self.assertLess(self.worst_error(above, "susceptibility", True, order=16), 0.02)
        self.assertLess(self.worst_error(above, "susceptibility", False, order=16), 0.02)

    def test_gapped_chains_follow_diagonalisation(self):
        for rows in RINGS[:3]:
            self.assertLess(self.worst_error(rows, "specific_heat", True, of_peak=True), 0.01)
            self.assertLess(self.worst_error(rows, "specific_heat", False, of_peak=True), 0.05)

    def test_the_truth_lies_within_two_errors_at_nine_of_ten_trusted_points(self):
        for exact_energy in (True, False):
            distances = []
            for rows in [CHAIN, *RINGS]:
                cold = [row for row in rows if float(row["T"]) <= 1]
                for quantity, column in COLUMNS.items():
                    output = self.evaluate(cold, quantity, exact_energy)
                    self.assertNotIn("warnings", output)
                    # The references have five or six digits.
                    distances += [abs(point["value"] - float(row[column])) / math.hypot(point["spread"], 5e-6)
                                  for point, row in zip(output["points"], cold) if point["trusted"]]
            within = [sum(distance < limit for distance in distances) / len(distances) for limit in (1, 2)]
            print(f"exact energy {exact_energy}: {len(distances)} points, {within[0]:.0%} and {within[1]:.0%}")
            self.assertGreater(len(distances), 250)
            self.assertGreater(within[1], 0.9)

    def test_energies_and_gaps_are_right_within_their_errors(self):
        for rows in RINGS:
            output = self.evaluate(rows[:1], "energy", False)
            self.assertAlmostEqual(output["ground_energy"], float(rows[0]["e0"]),
                                   delta=2 * output["ground_energy_error"])
            self.assertAlmostEqual(output["gap"], float(rows[0]["gap"]), delta=2 * output["gap_error"])

    def test_the_haldane_gap_is_right_within_its_error(self):
        for options in ("--order 10", "--order 12", "--ground-energy=-1.4015"):
            output = self.json(f"eval haldane.h5 --couplings J1=1 --ground-state gapped --temperature 1 {options}")
            self.assertAlmostEqual(output["gap"], 0.4105, delta=2 * output["gap_error"])

    def test_a_series_that_is_nearly_exact_still_gives_its_energy(self):
        output = self.json("eval dimer.h5 --couplings J1=2 --ground-state gapped --temperature 0.3")
        self.assertAlmostEqual(output["ground_energy"], -0.75, delta=0.001)
        self.assertAlmostEqual(output["points"][0]["value"], 1 / (0.3 * (3 + math.exp(2 / 0.3))), delta=1e-4)

    def test_a_ferromagnet_has_a_known_energy_and_law(self):
        line = "eval chain.h5 --couplings J1=-1 --temperature 0.1 --ground-state "
        self.assertEqual(self.json(line + "T^1/2")["ground_energy"], -0.25)
        self.assertIn("contradicts", self.json(line + "T^1 --quantity entropy")["warnings"][0])

    def test_assumptions_are_stated_and_contradictions_named(self):
        line = "eval chain.h5 --couplings J1=1 --temperature 0.1 "
        self.assertIn("assumes C ~ T^1 at low T", self.lcse(line + "--ground-state T^1"))
        self.assertIn("Lieb, Schultz and Mattis", self.json(line + "--ground-state gapped")["warnings"][0])
        self.assertIn("contradicts", self.lcse(line + "--ground-state T^1 --ground-energy 0.2", 2))
        self.assertIn("give gapped, or T^A", self.lcse(line + "--ground-state T^x", 2))
        self.assertIn("say also how", self.lcse(line + "--ground-energy=-0.4", 2))


class Ordering(ProgramCase):
    JOBS = {"cubic": "lattice: simple-cubic\nseries: {free_energy: 10, static_susceptibility: 10}\n",
            "uniform": job("simple-cubic", 10), "square": job("square", 6),
            "pyrochlore": "lattice: pyrochlore\nseries: {static_susceptibility: 7}\n"}

    def ordering(self, name, coupling):
        return self.json(f"eval {name}.h5 --couplings J1={coupling} --quantity ordering_temperature")["points"][0]

    def test_the_cubic_antiferromagnet_orders_where_monte_carlo_says(self):
        point = self.ordering("cubic", 1)
        print(point)
        # Sandvik, cond-mat/9804234
        self.assertAlmostEqual(point["value"], 0.946, delta=min(0.014, 2 * point["spread"]))
        self.assertEqual([round(abs(h), 3) for h in point["h"]], [0.5, 0.5, 0.5])

    def test_a_ferromagnet_needs_only_the_uniform_susceptibility(self):
        self.assertAlmostEqual(self.ordering("uniform", -1)["value"], self.ordering("cubic", -1)["value"], places=6)
        self.assertIn("static_susceptibility: 10",
                      self.lcse("eval uniform.h5 --couplings J1=1 --quantity ordering_temperature", 2))

    def test_none_is_found_in_two_dimensions_or_on_the_pyrochlore_lattice(self):
        for name in ("square", "pyrochlore"):
            self.assertIsNone(self.ordering(name, 1)["value"])
            self.assertIn("none found", self.lcse(f"eval {name}.h5 --couplings J1=1 --quantity ordering_temperature"))

    def test_a_transition_stops_the_entropy_method(self):
        output = self.json("eval cubic.h5 --couplings J1=1 --quantity entropy --temperature 0.5,3 --ground-state T^3")
        self.assertEqual([point["trusted"] for point in output["points"]], [False, True])
        self.assertIn("lies in the way", output["warnings"][-1])


if __name__ == "__main__":
    unittest.main()
