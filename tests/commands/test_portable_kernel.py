"""A job on a processor without SIMD instructions, as LCSE_KERNEL=portable makes any."""
import os
import unittest
from fractions import Fraction
from unittest import mock

from program import ProgramCase

JOB = "lattice: anisotropic-triangular\nseries: {free_energy: 10, susceptibility: 10, structure_factor: 7}\n"


class PortableKernel(ProgramCase):
    JOBS = {"job": JOB}

    def test_it_gives_the_same_series(self):
        with mock.patch.dict(os.environ, LCSE_KERNEL="portable"):
            self.assertIn("SIMD: portable", self.lcse("--version"))
            self.lcse("run job.yaml --threads 1 --output portable.h5")
        portable, usual = (self.json(f"export {name}.h5") for name in ("portable", "job"))
        for series in ("free_energy", "susceptibility", "structure_factor"):
            self.assertEqual(portable[series], usual[series])
        # From the table of Hehn, van Well and Troyer, which lists 4 chi / beta.
        terms = {tuple(term["powers"]): Fraction(term["coefficient"]) for term in portable["susceptibility"]["terms"]}
        self.assertEqual(4 * terms[10, 0], Fraction(-2514101, 3715891200))


if __name__ == "__main__":
    unittest.main()
