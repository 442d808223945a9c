"""Exact high-temperature series from lcse, with functions to sum them. It needs only numpy.

    import model
    model.susceptibility([10, 15, 20], {"J1": 6.1, "J2": 14.9})
    model.coefficients("susceptibility")[0, 1]      # the exact term in (beta J1)^0 (beta J2)^1

CONVENTION has the Hamiltonian. Values are per site, with k_B = g mu_B = 1 and T in the unit of the couplings.
`values` maps each name in COUPLINGS to a number, and so any g factor, and "S" (or "spin") if the spin is symbolic.
With spread=True a function returns the values and their spread, as `lcse eval` does: trust them while it is small.
"""
import json
from fractions import Fraction
from math import comb
from typing import Any, Iterator, Mapping, Optional, Sequence

import numpy as np
from numpy.polynomial import polynomial

Array = Any  # of numpy, or whatever it makes one from
Values = Mapping[str, float]

DATA = json.loads(r'''DATA_GO_HERE''')
CONVENTION: str = DATA["convention"]
COUPLINGS: list[str] = DATA["couplings"]
_ENERGY_PER_UNIT: list[float] = json.loads('SCALES_GO_HERE')


def _series(name: str) -> Any:
    if name not in DATA:
        raise KeyError(f"there is no {name} series; put '{name}: 10' under 'series:' in the job, and export again")
    return DATA[name]


def _exact(terms: Any) -> dict[tuple[int, ...], Fraction]:
    return {(*term["powers"], *([term["spin_power"]] if "spin_power" in term else []),
             *term.get("variable_powers", [])): Fraction(term["coefficient"]) for term in terms}


def coefficients(name: str) -> dict[tuple[int, ...], Fraction]:
    """The terms by their powers: of beta J for COUPLINGS, of S(S+1) if it is symbolic, and of the series' variables.

    DATA[name] has those variables, and the correlators or components of a series that has them.
    """
    return _exact(_series(name)["terms"])


def _symbolic_spin(values: Values) -> float:
    return values["spin" if "S" in COUPLINGS or "S" not in values else "S"]


def _spins(values: Values) -> Array:
    spins = [site.get("spin", DATA["spin"]) for site in DATA["lattice"]["sites"]]
    return np.array([_symbolic_spin(values) if spin == "symbolic" else float(Fraction(spin)) for spin in spins])


def _parts(series: Any, k: Optional[Array], direction: Optional[Array]) -> Iterator[tuple[float, Any]]:
    """The lists of terms that make up a series, each with its factor."""
    if "correlators" in series:
        if k is None:
            raise ValueError("this series needs a Cartesian wave vector k")
        lattice = DATA["lattice"]
        positions = {site["name"]: np.array(site["position"]) for site in lattice["sites"]}
        for pair in series["correlators"]:
            step = positions[pair["to"]] - positions[pair["from"]] + np.dot(pair["cell"], lattice["vectors"])
            yield np.cos(np.dot(k, step)) / len(positions), pair["terms"]
    elif direction is not None and "components" in series:
        unit = dict(zip("xyz", np.array(direction) / np.linalg.norm(direction)))
        for component in series["components"]:
            first, second = component["axes"]
            yield unit[first] * unit[second] * (1 if first == second else 2), component["terms"]
    else:
        yield 1, series["terms"]


_NUMERIC: dict[int, tuple[Array, Array]] = {}


def series_in_beta(name: str, values: Values, k: Optional[Array] = None, direction: Optional[Array] = None,
                   last_power: Optional[int] = None, variables: Optional[Mapping[str, Any]] = None) -> Array:
    """The coefficients of beta^0, beta^1, ...

    The series' own variables, such as t and u, are in `variables`, or in `values` if no coupling has their name.
    With `last_power`, only the terms count that have the last variable to that power.
    """
    series = _series(name)
    has_axes = name == "static_susceptibility" and "variables" in series  # the powers of a and b name them
    if has_axes:
        variables = {"a": 1, "b": 1}
        along = np.eye(3) / 3 if direction is None else np.outer(direction, direction) / np.dot(direction, direction)
    known = {"sqrt(3)": 3 ** 0.5, **{key: values[key] for key in values if key not in COUPLINGS}, **(variables or {})}
    spin = [_symbolic_spin(values) * (_symbolic_spin(values) + 1)] if DATA["spin"] == "symbolic" else []
    bases = np.array([*(values[coupling] for coupling in COUPLINGS), *spin,
                      *(known[variable["name"]] for variable in series.get("variables", [])), 1.0])[:-1]
    total = np.zeros(series["order"] + 1, bases.dtype)
    for factor, terms in _parts(series, k, direction):
        if id(terms) not in _NUMERIC:
            exact = _exact(terms)
            _NUMERIC[id(terms)] = (np.array(list(exact), int).reshape(len(exact), len(bases)),
                                   np.array([float(number) for number in exact.values()]))
        powers, numbers = _NUMERIC[id(terms)]
        if last_power is not None:
            numbers = numbers * (powers[:, -1] == last_power)
        if has_axes:
            numbers = numbers * along[powers[:, -3], powers[:, -2]]
        np.add.at(total, powers[:, :len(COUPLINGS)].sum(1), factor * numbers * (bases ** powers).prod(1))
    return total


def pade(series: Sequence[float], top: int, bottom: int) -> tuple[Array, Array]:
    """The numerator and denominator of [top, bottom], lowest power first; of lower degrees if that is singular."""
    terms = np.asarray(series, float)
    matrix = np.array([[terms[top + i - j] if top + i >= j else 0 for j in range(bottom)] for i in range(bottom)])
    if bottom > 0 and np.linalg.matrix_rank(matrix / np.maximum(np.abs(matrix).max(0), 1e-300)) < bottom:
        return pade(series, max(top - 1, 0), bottom - 1)
    denominator = np.append(1, np.linalg.solve(matrix, -terms[top + 1:top + bottom + 1]) if bottom > 0 else [])
    return np.convolve(terms, denominator)[:top + 1], denominator


def _screened(series: Array, top: int, bottom: int, x: Array) -> tuple[Array, Array, Array]:
    """An approximant's values; where it is sound; and where it is before any real pole that no zero cancels."""
    numerator, denominator = pade(series, top, bottom)
    zeros, poles = np.roots(numerator[::-1]), np.roots(denominator[::-1])
    paired = np.array([np.any(np.abs(zeros - pole) < 0.01) for pole in poles], bool)
    real = np.abs(poles.imag) < 1e-4 * poles.real
    value = polynomial.polyval(x, numerator) / polynomial.polyval(x, denominator)  # type: ignore[no-untyped-call]
    return (value, (x < 0.95 * poles.real[real].min(initial=np.inf)) & ~paired.any(),
            x < 0.95 * poles.real[real & ~paired].min(initial=np.inf))


def resum(series: Array, x: Array) -> tuple[Array, Array]:
    """The median of the sound near-diagonal approximants of the top two orders, and how far three quarters stray."""
    x = np.asarray(x, float)
    order = len(series) - 1
    tables = [_screened(series, top, total - top, x.ravel()) for total in range(max(order - 1, 0), order + 1)
              for top in range(total + 1) if abs(2 * top - total) <= 4]
    values, sound, lone = np.array(tables, float).transpose(1, 2, 0)
    medians, spreads = [], []
    for row, *filters in zip(values, sound > 0, lone > 0):
        passed = [row[kept] for kept in filters if kept.sum() >= min(4, (len(row) + 1) // 2)]
        chosen = passed[0] if passed else row
        medians.append(np.median(chosen))
        spread = np.sort(np.abs(chosen - medians[-1]))[-1 - len(chosen) // 4]
        spreads.append(spread if passed else max(spread, abs(medians[-1])))
    return np.reshape(medians, x.shape), np.reshape(spreads, x.shape)


def _summed(series: Array, temperature: Array, values: Values, power: int, spread: bool, offset: Array = 0) -> Any:
    """offset + beta^power times a series in beta, which is resummed in beta times the strongest bond."""
    scale = max((abs(values[name]) * unit for name, unit in zip(COUPLINGS, _ENERGY_PER_UNIT)), default=0) or 1
    if DATA["spin"] == "symbolic":
        scale *= _symbolic_spin(values) * (_symbolic_spin(values) + 1) / 0.75
    beta = 1 / np.asarray(temperature, float)
    value, distance = resum(series / float(scale) ** np.arange(len(series)), scale * beta)
    return (offset + beta ** power * value, beta ** power * distance) if spread else offset + beta ** power * value


def _from_ln_z(values: Values) -> tuple[Array, Array, float, float]:
    """The orders from 2 on and their terms in ln Z; and the entropy and energy at infinite temperature."""
    terms = series_in_beta("free_energy", values)
    return np.arange(2, len(terms)), terms[2:], float(np.log(2 * _spins(values) + 1).mean()), -terms[1]


def susceptibility(temperature: Array, values: Values, direction: Optional[Array] = None, spread: bool = False) -> Any:
    """Along a Cartesian direction, or of a powder. Times 0.375148 g^2 it is in emu/mol, for couplings in kelvin."""
    return _summed(series_in_beta("susceptibility", values, direction=direction), temperature, values, 1, spread)


def specific_heat(temperature: Array, values: Values, spread: bool = False) -> Any:
    n, terms, _, _ = _from_ln_z(values)
    return _summed(n * (n - 1) * terms, temperature, values, 2, spread)


def energy(temperature: Array, values: Values, spread: bool = False) -> Any:
    n, terms, _, hot_energy = _from_ln_z(values)
    return _summed(-n * terms, temperature, values, 1, spread, hot_energy)


def entropy(temperature: Array, values: Values, spread: bool = False) -> Any:
    n, terms, hot_entropy, _ = _from_ln_z(values)
    return _summed((1 - n) * terms, temperature, values, 2, spread, hot_entropy)


def free_energy(temperature: Array, values: Values, spread: bool = False) -> Any:
    _, terms, hot_entropy, hot_energy = _from_ln_z(values)
    return _summed(-terms, temperature, values, 1, spread, hot_energy - hot_entropy * np.asarray(temperature))


def structure_factor(k: Array, temperature: Array, values: Values, spread: bool = False) -> Any:
    """k is one Cartesian wave vector, in radians per unit of length."""
    return _summed(series_in_beta("structure_factor", values, k), temperature, values, 0, spread)


def static_susceptibility(k: Array, temperature: Array, values: Values, spread: bool = False,
                          direction: Optional[Array] = None) -> Any:
    """For an anisotropic model, along a Cartesian direction of the spins, or else the mean over all."""
    return _summed(series_in_beta("static_susceptibility", values, k, direction), temperature, values, 1, spread)


def frequency_moment(power: int, k: Array, temperature: Array, values: Values, spread: bool = False) -> Any:
    """The integral of omega^power S(k, omega) over omega."""
    terms = series_in_beta("dynamics", values, k, last_power=power, variables={"u": 1})
    lowest = power + power % 2  # odd moments vanish at infinite temperature
    return _summed(terms[lowest:], temperature, values, lowest - power, spread)


def magnetisation(temperature: Array, field: Array, values: Values, spread: bool = False) -> Any:
    """<Sz> for H - field * Sz_total. Each point has its own series, at a fixed ratio of field and temperature."""
    sizes = np.rint(2 * _spins(values) + 1).astype(int).tolist()

    def point(t: float, h: float) -> Any:
        step = 1e-30  # d ln Z / d(beta h) is the imaginary part of ln Z at beta h + i step, over the step
        tanh = np.tanh((h / t + 1j * step) / 2)
        w = {f"w{n}": n / sum(comb(n, j) * tanh ** (j - 1) for j in range(1, n + 1, 2)) for n in sizes}
        terms = series_in_beta("field", values, variables={"t": tanh, **w}).imag / step
        terms[0] = np.mean([(n - 1) * tanh.real / 2 - np.log(w[f"w{n}"]).imag / step for n in sizes])
        return _summed(terms, t, values, 0, spread)

    return np.vectorize(point)(temperature, field)
