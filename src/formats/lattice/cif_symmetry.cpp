#include "formats/lattice/cif_symmetry.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <map>
#include <set>

#include "formats/text/input.hpp"
#include "support/error.hpp"

namespace lcse {
namespace {

using Settings = std::vector<GroupSetting>;

template <class Wanted>
Settings only_those(const Settings& settings, const Wanted& wanted) {
  Settings kept;
  std::ranges::copy_if(settings, std::back_inserter(kept), wanted);
  return kept;
}

bool has_all_of(const GroupSetting& larger, const GroupSetting& smaller) {
  const std::set<SpaceGroupOperation> all(larger.operations.begin(), larger.operations.end());
  return std::ranges::all_of(smaller.operations, [&](const SpaceGroupOperation& one) { return all.contains(one); });
}

std::size_t centrings_of(const GroupSetting& setting) {
  return std::ranges::count(setting.operations, SpaceGroupOperation::identity().rotation,
                            &SpaceGroupOperation::rotation);
}

class SymmetryCheck {
 public:
  SymmetryCheck(const CifStructure& structure, std::vector<std::string>& warnings)
      : structure_(structure), warnings_(warnings) {
    std::ranges::copy_if(structure.crystal.atoms, std::back_inserter(atoms_), &Atom::magnetic);
  }

  Operations settle() {
    const std::vector<SymmetryStatement>& all = structure_.symmetry;
    const auto readable = [](const SymmetryStatement& statement) { return !statement.settings.empty(); };
    const auto first = std::ranges::find_if(all, readable);
    if (first == all.end()) {
      throw InputError(fmt::format("{}: {} is an unknown space group; correct it, or list the symmetry operations",
                                   all.front().place, all.front().words));
    }
    used_ = &*first;
    setting_ = one_setting(*first);
    std::for_each(first + 1, all.end(), [&](const SymmetryStatement& other) { compare_with(other); });
    check_multiplicities();
    return setting_.operations;
  }

 private:
  [[nodiscard]] Crystal with(const GroupSetting& setting) const {
    return {structure_.crystal.axes, setting.operations, {}};
  }

  [[nodiscard]] Settings fitting(const SymmetryStatement& statement) const {
    return only_those(statement.settings, [&](const GroupSetting& setting) { return with(setting).fits_cell(); });
  }

  [[nodiscard]] bool has_multiplicities() const {
    return std::ranges::any_of(atoms_, [](const Atom& atom) { return atom.multiplicity > 0; });
  }

  /// SHELXL-97 writes the order of the site's symmetry in the place of its multiplicity.
  [[nodiscard]] bool agrees_with_multiplicities(const GroupSetting& setting) const {
    bool as_multiplicity = true;
    bool as_order = true;
    const Crystal crystal = with(setting);
    for (const Atom& atom : atoms_) {
      if (atom.multiplicity == 0) continue;
      const auto count = std::ssize(crystal.orbit(atom.position));
      as_multiplicity = as_multiplicity && count == atom.multiplicity;
      as_order = as_order && count * atom.multiplicity == std::ssize(setting.operations);
    }
    return as_multiplicity || as_order;
  }

  /// Whether `other` puts a magnetic atom where the setting in use has none.
  [[nodiscard]] bool adds_spins(const GroupSetting& other) const {
    const Crystal crystal = with(setting_);
    std::vector<Triple> places;
    for (const Atom& atom : atoms_) std::ranges::copy(crystal.orbit(atom.position), std::back_inserter(places));
    return std::ranges::any_of(atoms_, [&](const Atom& atom) {
      return std::ranges::any_of(other.operations, [&](const SpaceGroupOperation& operation) {
        const Triple image = operation(atom.position);
        return std::ranges::none_of(
            places, [&](const Triple& place) { return crystal.distance(image, place) < Crystal::same_place; });
      });
    });
  }

  static bool are_one(const Settings& settings) {
    return !settings.empty() &&
           std::ranges::all_of(settings, [&](const GroupSetting& one) { return has_all_of(settings.front(), one); });
  }

  /// The cell tells rhombohedral axes from hexagonal ones, and the multiplicities often tell two origins apart.
  [[nodiscard]] GroupSetting one_setting(const SymmetryStatement& statement) const {
    const Settings fit = fitting(statement);
    if (fit.empty()) return statement.settings.front();  // refused later, unless another statement mends it
    if (are_one(fit)) return fit.front();
    const Settings left = only_those(fit, [&](const GroupSetting& one) { return agrees_with_multiplicities(one); });
    if (are_one(left)) return left.front();
    if (const std::string& name = fit.front().name; fit.size() == 2 && name.ends_with(":1")) {
      throw InputError(fmt::format(
          "{0}: {1} has two choices of origin; write '{1}:1', or '{1}:2' if the origin is a centre of inversion",
          statement.place, name.substr(0, name.size() - 2)));
    }
    std::vector<std::string> names(fit.size());
    std::ranges::transform(fit, names.begin(), &GroupSetting::name);
    throw InputError(fmt::format("{}: {} has several settings; give one of {} as _space_group_name_H-M_alt",
                                 statement.place, statement.words, listed(names)));
  }

  void warn(const SymmetryStatement& other, const std::string& outcome) {
    warnings_.push_back(fmt::format("{}: {} disagrees with {}; {}", other.place, other.words, used_->words, outcome));
  }

  void compare_with(const SymmetryStatement& other) {
    const Settings fit = fitting(other);
    // Another origin, or a primitive cell under the symbol of a centred one, is no conflict.
    const auto rotations = [](const GroupSetting& one) {
      return one.operations.size() / std::max<std::size_t>(centrings_of(one), 1);
    };
    const auto as_large = [&](const GroupSetting& one) { return one.operations.size() <= setting_.operations.size(); };
    if (fit.empty() || std::ranges::any_of(fit, as_large)) {
      const bool differs =
          !other.settings.empty() && (setting_.number != 0 ? setting_.number != other.settings.front().number
                                                           : rotations(setting_) != rotations(other.settings.front()));
      if (differs) warn(other, "the latter is used");
      return;
    }
    const Settings above = only_those(fit, [&](const GroupSetting& one) { return has_all_of(one, setting_); });
    const Settings& likely = above.empty() ? fit : above;
    if (!std::ranges::all_of(likely, [&](const GroupSetting& one) { return adds_spins(one); })) {
      return warn(other, "the latter is used, and gives the same spins");
    }
    const Settings left = only_those(above, [&](const GroupSetting& one) { return agrees_with_multiplicities(one); });
    if (are_one(left)) {
      warn(other, "that would lose spins, so the former is used");
      setting_ = left.front();
      used_ = &other;
    } else if (left.empty() && has_multiplicities() && agrees_with_multiplicities(setting_)) {
      warn(other, "the latter is used, since the multiplicities agree with it");
    } else {
      throw InputError(
          fmt::format("{}: {} disagrees with {}, which gives fewer spins; list all operations of the right group, "
                      "and give its symbol with the choice of origin",
                      other.place, other.words, used_->words));
    }
  }

  /// Whether the multiplicity is that of a centred cell whose symbol the file gives, though its own cell is primitive.
  [[nodiscard]] bool is_for_centred_cell(const Atom& atom, std::size_t count) const {
    return centrings_of(setting_) == 1 &&
           std::ranges::any_of(structure_.symmetry, [&](const SymmetryStatement& statement) {
             return std::ranges::any_of(statement.settings, [&](const GroupSetting& one) {
               return count * centrings_of(one) == static_cast<std::size_t>(atom.multiplicity) &&
                      !with(one).fits_cell();
             });
           });
  }

  void check_multiplicities() {
    const Crystal crystal = with(setting_);
    if (!crystal.fits_cell() || agrees_with_multiplicities(setting_)) return;
    std::map<std::string, int> totals;
    for (const Atom& atom : structure_.crystal.atoms) {
      const bool wanted = std::ranges::find(atoms_, atom.element, &Atom::element) != atoms_.end();
      if (wanted && atom.has_position()) totals[atom.element] += static_cast<int>(crystal.orbit(atom.position).size());
    }
    bool warned = false;
    for (const Atom& atom : atoms_) {
      const std::size_t count = crystal.orbit(atom.position).size();
      if (atom.multiplicity == 0 || static_cast<std::size_t>(atom.multiplicity) == count ||
          is_for_centred_cell(atom, count))
        continue;
      const std::string conflict =
          fmt::format("{}: the site {} has the multiplicity {}, but {} gives it {}", used_->place,
                      in_quotes(atom.label), atom.multiplicity, used_->words, count);
      if (totals[atom.element] < atom.multiplicity) {
        throw InputError(conflict +
                         ", so spins would be lost; correct the space group and its origin, or the multiplicity");
      }
      if (!warned) warnings_.push_back(conflict + "; check the space group and its origin");
      warned = true;
    }
  }

  const CifStructure& structure_;
  std::vector<std::string>& warnings_;
  std::vector<Atom> atoms_;  // the magnetic ones
  const SymmetryStatement* used_ = nullptr;
  GroupSetting setting_;
};

}  // namespace

Operations settle_symmetry(const CifStructure& structure, std::vector<std::string>& warnings) {
  return SymmetryCheck(structure, warnings).settle();
}

}  // namespace lcse
