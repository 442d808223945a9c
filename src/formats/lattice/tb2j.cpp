#include "formats/lattice/tb2j.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>
#include <utility>

#include "formats/lattice/site_settings.hpp"
#include "formats/lattice/structure.hpp"
#include "formats/lattice/tb2j_file.hpp"
#include "formats/text/energy.hpp"
#include "model/couplings.hpp"
#include "model/geometry.hpp"

namespace lcse {
namespace {

/// TB2J lists the exchange of whichever atoms it was asked for, and ligands are often among them. Their moments are
/// induced: small, and much smaller than the largest. Gives a warning that names them, or "".
std::string choose_atoms_with_moments(ExchangeFile& file, const Setting& options) {
  std::set<int> paired;
  for (const ExchangePair& pair : file.pairs) paired.insert({pair.from, pair.to});
  double largest = 0;
  for (const int atom : paired) largest = std::max(largest, file.moments[atom]);
  std::vector<std::string> left_out;
  for (const int atom : paired) {
    file.atoms[atom].magnetic = file.moments[atom] >= std::min(0.5, largest / 2);
    if (!file.atoms[atom].magnetic)
      left_out.push_back(fmt::format("{} ({:.2f})", file.atoms[atom].label, file.moments[atom]));
  }
  if (left_out.empty()) return "";
  return fmt::format(
      "these atoms have too small a moment, in Bohr magnetons, to be spins, and are left out: {}; to choose the "
      "magnetic atoms yourself, add {}",
      listed(left_out), options.spelled("magnetic", "ELEMENTS"));
}

/// Symmetry must not join magnetic atoms of one element whose moments differ, as those of Fe2+ and Fe3+ do.
void tell_moments_apart(ExchangeFile& file) {
  constexpr double same_moment = 0.2;  // Bohr magnetons
  std::map<std::string, std::multimap<double, Atom*>> by_element;
  for (std::size_t i = 0; i < file.atoms.size(); ++i) {
    if (file.atoms[i].magnetic) by_element[file.atoms[i].element].emplace(file.moments[i], &file.atoms[i]);
  }
  for (const auto& [element, atoms] : by_element) {
    int variety = 0;
    double previous = atoms.begin()->first;
    for (const auto& [moment, atom] : atoms) {
      if (moment - std::exchange(previous, moment) > same_moment) ++variety;
      atom->variety = variety;
    }
  }
}

/// The site and the cell that lie nearest to a Cartesian position.
std::pair<int, Cell> site_at(const Lattice& lattice, const Frame& frame, const Point& position) {
  std::pair<int, Cell> best;
  double least = HUGE_VAL;
  for (int site = 0; site < std::ssize(lattice.sites); ++site) {
    Point apart = position;
    add_scaled(apart, -1, lattice.sites[site].position);
    Cell cell;
    for (const double x : frame.coordinates(apart))
      cell.push_back(static_cast<int>(std::lround(std::clamp(x, -1e8, 1e8))));
    for (int i = 0; i < 3; ++i) add_scaled(apart, -cell[i], lattice.vectors[i]);
    if (norm(apart) >= least) continue;
    least = norm(apart);
    best = {site, cell};
  }
  return best;
}

/// The pairs of the file, by the lattice's bond that each one is.
std::multimap<BondKey, double> values_by_bond(const ExchangeFile& file, const Lattice& lattice, double cutoff) {
  const Frame frame(lattice.vectors, 3);
  std::multimap<BondKey, double> values;
  for (const ExchangePair& pair : file.pairs) {
    if (!file.atoms[pair.from].magnetic || !file.atoms[pair.to].magnetic || pair.length > cutoff + 1) continue;
    Point end = file.positions[pair.to];
    add_scaled(end, 1, pair.offset);
    const auto [from, start] = site_at(lattice, frame, file.positions[pair.from]);
    auto [to, cell] = site_at(lattice, frame, end);
    for (int i = 0; i < 3; ++i) cell[i] -= start[i];
    values.emplace(key_of({from, to, cell}), pair.mev);
  }
  return values;
}

/// Symmetry supplies the bonds that the file leaves out of a coupling. A coupling of which it has none goes.
void drop_unlisted_couplings(Lattice& lattice, const std::multimap<BondKey, double>& values) {
  std::set<int> listed;
  for (const Bond& bond : lattice.bonds) {
    if (values.contains(key_of(bond))) listed.insert(bond.coupling);
  }
  std::vector<Strength> strengths = scaled_couplings(lattice, 0);
  int count = 0;
  for (const int coupling : listed) strengths[coupling] = {fmt::format("J{}", ++count)};
  assign_couplings(lattice, strengths);
}

/// False if the spin is symbolic.
bool settle_spins(const ExchangeFile& file, const Setting& options, const Setting* job, LoadedLattice& loaded) {
  LoadedLattice asked = loaded;
  if (job != nullptr) edit_sites(*job, asked);
  if (asked.spin && asked.spin->is_symbolic()) return false;
  const Frame frame(loaded.lattice.vectors, 3);
  std::vector<double> moments(loaded.lattice.sites.size());
  for (std::size_t atom = 0; atom < file.atoms.size(); ++atom) {
    if (file.atoms[atom].magnetic)
      moments[site_at(loaded.lattice, frame, file.positions[atom]).first] = file.moments[atom];
  }
  std::set<std::string> guesses;
  for (std::size_t i = 0; i < moments.size(); ++i) {
    const std::optional<Spin> given = asked.lattice.sites[i].spin ? asked.lattice.sites[i].spin : asked.spin;
    const Spin nearest{static_cast<int>(std::clamp(std::round(moments[i]), 1.0, 20.0))};
    loaded.lattice.sites[i].spin = given.value_or(nearest);
    if (!given)
      guesses.insert(fmt::format("{} for {} ({:.1f} Bohr magnetons)", nearest.name(), loaded.elements[i], moments[i]));
  }
  if (!guesses.empty()) {
    loaded.warnings.push_back(
        fmt::format("no spin is given, so it is taken from the moment: {}. Covalency makes moments too small, "
                    "and the couplings depend on the spin; set it, as in {}",
                    listed({guesses.begin(), guesses.end()}), options.spelled("spin", "5/2")));
  }
  return true;
}

void set_defaults(const std::multimap<BondKey, double>& values, const Setting& options, LoadedLattice& loaded) {
  Lattice& lattice = loaded.lattice;
  const double kelvin_per_mev = parse_energy("1 meV");
  const auto spin = [&](int site) { return lattice.sites[site].spin.value_or(Spin{}).twice / 2.0; };
  std::vector<std::vector<double>> kelvins(lattice.couplings.size());
  double largest = 0;
  for (const Bond& bond : lattice.bonds) {
    for (auto [value, end] = values.equal_range(key_of(bond)); value != end; ++value) {
      kelvins[bond.coupling].push_back(-2 * value->second * kelvin_per_mev / (spin(bond.from) * spin(bond.to)));
      largest = std::max(largest, std::abs(kelvins[bond.coupling].back()));
    }
  }
  for (std::size_t i = 0; i < kelvins.size(); ++i) {
    const double mean = std::reduce(kelvins[i].begin(), kelvins[i].end()) / static_cast<double>(kelvins[i].size());
    lattice.defaults[lattice.couplings[i]] = std::round(mean * 1e6) / 1e6 + 0.0;
    const auto [low, high] = std::ranges::minmax(kelvins[i]);
    if (high - low <= std::max(0.1 * std::abs(mean), 0.01 * largest)) continue;
    loaded.warnings.push_back(
        fmt::format("the bonds of {} range from {:.4g} to {:.4g} K, and get their mean; {} keeps them apart",
                    lattice.couplings[i], low, high, options.spelled("symmetry", "file")));
  }
}

}  // namespace

LoadedLattice read_tb2j_lattice(const std::string& text, const std::string& source, const Setting& options,
                                const Setting* job) {
  ExchangeFile file = parse_tb2j(text, source);
  const Setting* magnetic = options.find("magnetic");
  if (magnetic != nullptr) choose_magnetic_atoms(file.atoms, *magnetic);
  const std::string left_out = magnetic == nullptr ? choose_atoms_with_moments(file, options) : "";
  tell_moments_apart(file);
  double cutoff = 0;
  for (const ExchangePair& pair : file.pairs) cutoff = std::max(cutoff, pair.length + 0.1);
  if (const Setting* given = options.find("cutoff")) cutoff = std::min(cutoff, read_cutoff(*given));
  Crystal crystal{{}, {SpaceGroupOperation::identity()}, file.atoms};
  for (int i = 0; i < 3; ++i) std::ranges::copy(file.vectors[i], crystal.axes[i].begin());

  LoadedLattice loaded = lattice_of_crystal(crystal, cutoff, search_tolerance(options, true), source, options);
  if (!left_out.empty()) loaded.warnings.push_back(left_out);
  const std::multimap<BondKey, double> values = values_by_bond(file, loaded.lattice, cutoff);
  drop_unlisted_couplings(loaded.lattice, values);
  if (loaded.lattice.bonds.empty())
    options.fail(source + ": it lists no exchange between these atoms; choose others, or raise the cutoff");
  merge_by_length(options, loaded);
  loaded.notes.emplace_back(
      "Read as TB2J's H = -sum over i != j of J_iso e_i.e_j, in meV, with unit vectors and each bond twice.");
  if (settle_spins(file, options, job, loaded)) {
    set_defaults(values, options, loaded);
    loaded.notes.emplace_back("Converted by J = -2 J_iso / (S_i S_j), to kelvin. The anisotropic parts are left out.");
  } else {
    loaded.notes.emplace_back(
        "J = -2 J_iso / (S_i S_j) needs a spin that is not symbolic, so the couplings have no values.");
  }
  return loaded;
}

}  // namespace lcse
