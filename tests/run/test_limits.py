"""Input past each limit that the manual states is refused with its reason, within 1 GB and 10 s of CPU time."""

import resource
import unittest

from harness import LCSE, SANITIZED, ProgramTest

MIB = 1 << 20
SERIES = "series: {susceptibility: 4}\n"
CELL = ("data_x\n_cell_length_a 5\n_cell_length_b 5\n_cell_length_c 5\n"
        "_cell_angle_alpha 90\n_cell_angle_beta 90\n_cell_angle_gamma 90\n")
ATOMS = "loop_\n_atom_site_label\n_atom_site_fract_x\n_atom_site_fract_y\n_atom_site_fract_z\nCu1 0 0 0\n"


def cap():
    if not SANITIZED:
        resource.setrlimit(resource.RLIMIT_AS, (10**9, 10**9))
        resource.setrlimit(resource.RLIMIT_CPU, (10, 10))


def chain(bonds, sites=1):
    """A job for bonds (coupling, from, to, cell) on a chain."""
    places = ", ".join(f"s{site}: [{site / sites}]" for site in range(sites))
    lines = "".join(f"  - {{coupling: {j}, from: s{a}, to: s{b}, cell: [{cell}]}}\n" for j, a, b, cell in bonds)
    return f"{SERIES}lattice:\n  vectors: [[1]]\n  sites: {{{places}}}\n  bonds:\n{lines}"


def alps_chain(parameters, length):
    return (f'<LATTICES><LATTICEGRAPH name="x"><LATTICE dimension="1">{parameters}<BASIS><VECTOR>{length}</VECTOR>'
            '</BASIS></LATTICE><UNITCELL dimension="1" vertices="1"><EDGE><SOURCE vertex="1"/>'
            '<TARGET vertex="1" offset="1"/></EDGE></UNITCELL></LATTICEGRAPH></LATTICES>')


class Limits(ProgramTest):
    def write(self, name, text, size=None):
        with open(self.folder / name, "w") as file:
            file.write(text)
            file.truncate(size)
        return name

    def refuses(self, reason, *arguments):
        with self.subTest(reason):
            message = self.call(LCSE, *arguments, status=2, preexec_fn=cap).stderr
            self.assertRegex(message, reason)
            self.assertLess(len(message), 500)

    def refuses_job(self, reason, text):
        self.refuses(rf"job\.yaml:\d+: .*{reason}", "run", self.write("job.yaml", text))

    def refuses_alps(self, reason, text):
        self.refuses(rf"x\.xml:\d+: .*{reason}", "lattice", "show", self.write("x.xml", text), "--type", "x")

    def refuses_cif(self, reason, text, cutoff="6"):
        name = self.write("x.cif", text)
        self.refuses(rf"x\.cif.*{reason}", "lattice", "show", name, "--magnetic", "Cu", "--cutoff", cutoff)

    def test_settings(self):
        self.refuses_job("24", "lattice: square\nseries: {free_energy: 25}")
        self.refuses_job("24", "lattice: square\nseries: {free_energy: 99999999999999999999}")
        self.refuses_job("limit of 1000", SERIES + "lattice: square\nspin: 1000.5")
        self.refuses_job("4096", SERIES + "lattice: square\nthreads: 4097")

    def test_lattices(self):
        self.refuses_job("limit of 32", chain((f"J{n}", 0, 0, n) for n in range(1, 34)))
        self.refuses_job("limit of 8", f"{SERIES}lattice: {{vectors: {[[1] * 9] * 9}, sites: {{A: {[0] * 9}}}}}")
        self.refuses_job("limit of 1024", chain([("J", 0, 1, 0)], sites=1025))
        self.refuses_job("limit of 65536", chain((("J", n % 1000, 0, n + 1) for n in range(65537)), sites=1000))
        self.refuses_job("limit of 1024", chain(("J", 0, 0, n) for n in range(1, 514)))
        self.refuses_job("1000000", chain([("J", 0, 0, 1000001)]))
        self.refuses_job(r"1e\+?12", chain([("J", 0, 0, 1)]).replace("[[1]]", "[[2e12]]"))
        self.refuses_job("100", chain([("J" * 101, 0, 0, 1)]))

    def test_a_search_for_shells_ends(self):
        lattice = "{vectors: [[1, 0], [6, 1.2]], sites: {A: [0, 0], B: [0.5, 0.1]}, shells: 3, tolerance: 1801}"
        self.refuses_job("lower 'tolerance'", f"{SERIES}lattice: {lattice}")

    def test_yaml(self):
        aliases = "".join(f"a{n + 1}: &a{n + 1} [{', '.join([f'*a{n}'] * 10)}]\n" for n in range(12))
        self.refuses_job("limit of 1000000 values", "a0: &a0 [1]\n" + aliases)
        self.refuses_job("limit of 1000000 values", "a: [" + "1," * 2000000 + "1]")
        self.refuses_job("limit of 1000000 values", "-\n" * 2000000)
        self.refuses_job("limit of 32 levels", "a: " + "[" * 900000)
        self.refuses_job("limit of 32 levels", "- " * 2000000)
        self.refuses_job("limit of 32 levels", "? " * 2000000)
        self.refuses_job("32", chain([("J", 0, 0, 1)]).replace("[[1]]", "[[" + "(" * 1000000 + "1]]"))
        self.refuses_job("more than 8 deep", SERIES + "lattice: job.yaml")

    def test_xml(self):
        self.refuses_alps("limit of 32", "<LATTICES>" + "<a>" * 500000 + "</a>" * 500000 + "</LATTICES>")
        self.refuses_alps("limit of 1000000", "<LATTICES>" + "<a/>" * 4000000 + "</LATTICES>")
        nested = "".join(f'<PARAMETER name="p{n}" default="p{n + 1}+p{n + 1}"/>' for n in range(40))
        self.refuses_alps("32", alps_chain(nested + '<PARAMETER name="p40" default="0"/>', "1+p0"))

    def test_cif(self):
        self.refuses_cif("4000000", CELL + "loop_\n_a\n" + "1 " * 16000000)
        shifts = "".join(f"x+{n % 12}/12,y+{n // 12 % 12}/12,z+{n // 144}/12\n" for n in range(1537))
        self.refuses_cif("1536", CELL + "loop_\n_symmetry_equiv_pos_as_xyz\n" + shifts + ATOMS)
        self.refuses_cif("too many pairs", CELL + "_space_group_name_H-M_alt 'P 1'\n" + ATOMS, cutoff="100000")

    def test_file_sizes(self):
        self.refuses(r"big\.yaml.* 4 MiB", "run", self.write("big.yaml", "", 4 * MIB + 1))
        self.refuses(r"big\.xml.* 16 MiB", "lattice", "show", self.write("big.xml", "", 16 * MIB + 1))
        self.refuses(r"big\.cif.* 32 MiB", "lattice", "show", self.write("big.cif", "", 32 * MIB + 1))
        self.write("big.csv", "", 128 * MIB + 1)
        self.refuses_job(r"big\.csv.* 128 MiB", SERIES + "lattice: square\nfit: {data: big.csv}")
        self.refuses("/dev/zero.* 4 MiB", "run", "/dev/zero")

    def test_data_files(self):
        self.call(LCSE, "run", self.job("model", 6, lattice="chain"))
        heading = "T (K),chi (emu/mol)\n"
        self.refuses(r"big\.csv.* 128 MiB", "fit", self.write("big.csv", "", 2000 * MIB))
        self.refuses(r"long\.csv.*2,?000,?000", "fit", self.write("long.csv", heading + "10,0.01\n" * 2000001))
        self.refuses(r"wide\.csv.*1000", "fit", self.write("wide.csv", heading + ("10," * 1000 + "1\n") * 10))


if __name__ == "__main__":
    unittest.main()
