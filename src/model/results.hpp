// The kinds of series, and a model with its finished series.
//
// A series is declared here and nowhere else: a member of Orders, one of Results, and a row of series_kinds. The job's
// key, the group in the results file, the status and the exports follow from that row, and expansion/routes.cpp says
// how it is computed.
#pragma once

#include <array>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "algebra/polynomial.hpp"
#include "model/model.hpp"

namespace lcse {

/// The series of one pair of sites, with `from` in the home cell and `to` in `cell`.
struct Correlator {
  int from = 0;
  int to = 0;
  Cell cell;
  Polynomial terms;

  bool operator==(const Correlator&) const = default;
};

/// A variable that does not count towards the order, such as {"t", "tanh(beta h / 2)"}.
struct Variable {
  std::string name;
  std::string meaning;

  bool operator==(const Variable&) const = default;
};

/// A bond between two sites of a ClusterShape. It is a copy of the lattice's bond number `bond`, in the same direction.
struct ShapeBond {
  int from = 0;
  int to = 0;
  int bond = 0;

  bool operator==(const ShapeBond&) const = default;
};

/// All clusters of the lattice that have the same Hamiltonian, and one of them as an example.
struct ClusterShape {
  std::vector<int> sites;  ///< for each of its sites, the number of that site in the cell
  std::vector<ShapeBond> bonds;
  std::vector<Rational> factors;  ///< sum number n, per site, holds factors[n] times a quantity of this shape

  bool operator==(const ClusterShape&) const = default;
};

/// A linked-cluster expansion: a sequence of sums over ever larger clusters.
struct ClusterSums {
  std::string unit;    ///< what the clusters are made of: "sites", "dimers", "triangles", "tetrahedra" or "whole"
  int coupling = -1;   ///< the coupling within a dimer
  bool exact = false;  ///< whether the last sum is the whole lattice
  std::vector<ClusterShape> shapes{};

  bool operator==(const ClusterSums&) const = default;
};

/// The powers of a term are those of beta J for each of the lattice's couplings, then that of S(S+1) if the spin is
/// symbolic, then those of `variables`.
struct Series {
  int order = 0;
  Polynomial terms{};  ///< per site; empty for a series by pairs
  /// Every non-zero correlator, in both directions and on site, sorted by (from, to, cell). Its Fourier transform is
  /// the sum of correlator * exp(-i k.(r_to - r_from)) / sites per cell.
  std::vector<Correlator> correlators{};
  std::map<std::string, Polynomial> components{};  ///< of a tensor, per site: "xx", "xy", ...
  std::vector<Variable> variables{};
  std::vector<ClusterSums> clusters{};  ///< of the kind "clusters", whose order is a number of sites

  bool operator==(const Series&) const = default;
};

/// The order wanted of each series; none for a series that is not wanted.
struct Orders {
  std::optional<int> free_energy{};
  std::optional<int> susceptibility{};
  std::optional<int> structure_factor{};
  std::optional<int> field{};
  std::optional<int> static_susceptibility{};
  std::optional<int> dynamics{};
  std::optional<int> clusters{};

  bool operator==(const Orders&) const = default;
};

struct Results {
  Model model;
  std::optional<Series> free_energy{};
  std::optional<Series> susceptibility{};
  std::optional<Series> structure_factor{};
  std::optional<Series> field{};
  std::optional<Series> static_susceptibility{};
  std::optional<Series> dynamics{};
  std::optional<Series> clusters{};
};

struct SeriesKind {
  const char* name;
  const char* meaning;
  bool by_pairs;  ///< whether it has correlators in place of terms
  std::optional<int> Orders::*order;
  std::optional<Series> Results::*series;
};

/// Results files list the wanted orders in this sequence, so a new kind goes at the end.
inline constexpr std::array series_kinds{
    SeriesKind{"free_energy", "-beta F / N - ln(2S+1)", false, &Orders::free_energy, &Results::free_energy},
    SeriesKind{"susceptibility", "chi / beta = (1/N) sum over i, j of <Sz_i Sz_j>", false, &Orders::susceptibility,
               &Results::susceptibility},
    SeriesKind{"structure_factor",
               "every non-zero <Sz_from Sz_to> at equal times; S(k) = sum of correlator * cos(k.(r_to - r_from)) / "
               "sites per cell",
               true, &Orders::structure_factor, &Results::structure_factor},
    SeriesKind{"field", "ln Z / N for H - h Sz_total, less that of free spins in the same field", false, &Orders::field,
               &Results::field},
    SeriesKind{"static_susceptibility",
               "every non-zero Kubo response chi_from,to / beta, the mean of <Sz_from(tau) Sz_to> over imaginary time "
               "tau from 0 to beta; chi(k) / beta = sum of correlator * "
               "cos(k.(r_to - r_from)) / sites per cell",
               true, &Orders::static_susceptibility, &Results::static_susceptibility},
    SeriesKind{
        "dynamics",
        "the sum over r of u^r beta^r m_r, where m_r is the integral over omega of omega^r S(omega), and S(omega) "
        "= (1 / 2 pi) integral of exp(i omega t) <Sz_from(t) Sz_to> dt; moment r at k = T^r * (coefficient of "
        "u^r in the sum of correlator * cos(k.(r_to - r_from))) / sites per cell",
        true, &Orders::dynamics, &Results::dynamics},
    SeriesKind{"clusters", "the shapes of the linked clusters with up to this many sites, and their factors", false,
               &Orders::clusters, &Results::clusters},
};

std::vector<std::string> series_names();

/// The order of each series that `results` has.
Orders orders_of(const Results& results);
int highest_order(const Orders& orders);
/// Whether every series that is wanted is there, to its order or beyond.
bool covers(const Orders& there, const Orders& wanted);
/// "free_energy to order 12, susceptibility to order 10"
std::string describe(const Orders& orders);

/// Results with a symbolic spin, evaluated at one value of it.
Results at_spin(const Results& symbolic, Spin spin);

}  // namespace lcse
