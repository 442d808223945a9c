#include "model/allowed_matrices.hpp"

#include <algorithm>
#include <functional>
#include <map>
#include <set>
#include <utility>

#include "model/couplings.hpp"
#include "model/terms.hpp"

namespace lcse {
namespace {

/// The linear conditions on the names, each solved for its highest name: name = a sum of lower ones that stay free.
class Conditions {
 public:
  explicit Conditions(int names) : values_(names) {
    for (int name = 0; name < names; ++name) values_[name] = {{name, Surd{1}}};
  }

  void demand_zero(const LinearForm& form) {
    LinearForm reduced;
    for (const auto& [name, factor] : form) add_form(reduced, factor, values_[name]);
    if (reduced.empty()) return;
    const int highest = reduced.rbegin()->first;
    const Surd scale = Surd{-1} * reciprocal(reduced.rbegin()->second);
    for (LinearForm& value : values_) {
      if (value.contains(highest)) add_form(value, scale * value.at(highest), reduced);
    }
  }

  [[nodiscard]] const std::vector<LinearForm>& values() const { return values_; }

 private:
  std::vector<LinearForm> values_;
};

using Members = std::vector<EquivalentTerms::Member>;

/// `images` has one entry for each operation of the group.
EquivalentTerms terms_around(int first, const Members& images) {
  EquivalentTerms terms;
  for (const EquivalentTerms::Member& image : images) {
    if (image.index == first) terms.stabiliser.push_back(image);
  }
  terms.members = {terms.stabiliser.front()};
  std::set<int> seen{first};
  for (const EquivalentTerms::Member& image : images) {
    if (seen.insert(image.index).second) terms.members.push_back(image);
  }
  return terms;
}

/// The entries off the diagonal of the rotations that keep the first member: 0 if its axes are x, y and z.
int obliqueness(const EquivalentTerms& terms) {
  int count = 0;
  for (const EquivalentTerms::Member& member : terms.stabiliser) {
    for (int entry = 0; entry < 9; ++entry)
      count += entry % 4 != 0 && member.rotation[entry / 3][entry % 3] != Surd{} ? 1 : 0;
  }
  return count;
}

/// Each class starts with the member whose matrix looks simplest, such as the bond along x of a triangular lattice.
std::vector<EquivalentTerms> classes_of(std::size_t count, const std::function<Members(int)>& images_of) {
  std::vector<EquivalentTerms> classes;
  std::set<int> seen;
  for (int first = 0; std::cmp_less(first, count); ++first) {
    if (seen.contains(first)) continue;
    const EquivalentTerms found = terms_around(first, images_of(first));
    EquivalentTerms& best = classes.emplace_back(found);
    for (const EquivalentTerms::Member& member : found.members) {
      seen.insert(member.index);
      if (obliqueness(best) == 0) continue;
      EquivalentTerms other = terms_around(member.index, images_of(member.index));
      if (obliqueness(other) < obliqueness(best)) best = std::move(other);
    }
  }
  return classes;
}

}  // namespace

Matrix EquivalentTerms::Member::image_of(const Matrix& matrix) const {
  return rotated(reversed ? transposed(matrix) : matrix, rotation);
}

std::vector<EquivalentTerms> equivalent_bonds(const Lattice& lattice, const std::vector<SiteMotion>& motions,
                                              const std::vector<ExactRotation>& rotations) {
  std::map<BondKey, int> numbers;
  for (const Bond& bond : lattice.bonds) numbers.emplace(key_of(bond), static_cast<int>(numbers.size()));
  return classes_of(lattice.bonds.size(), [&](int first) {
    Members images;
    for (std::size_t n = 0; n < motions.size(); ++n) {
      const Bond image = motions[n](lattice.bonds[first]);
      const auto found = numbers.find(key_of(image));
      if (found == numbers.end()) continue;
      const Bond& listed = lattice.bonds[found->second];
      images.push_back({found->second, rotations[n], listed.from != image.from || listed.cell != image.cell});
    }
    return images;
  });
}

std::vector<EquivalentTerms> equivalent_sites(const std::vector<SiteMotion>& motions,
                                              const std::vector<ExactRotation>& rotations) {
  return classes_of(motions.front().sites.size(), [&](int first) {
    Members images;
    for (std::size_t n = 0; n < motions.size(); ++n) images.push_back({motions[n].sites[first], rotations[n], false});
    return images;
  });
}

Matrix allowed_matrix(const Matrix& general, const EquivalentTerms& terms) {
  const std::set<int> names = names_in(general);
  Conditions conditions(names.empty() ? 0 : *names.rbegin() + 1);
  for (const EquivalentTerms::Member& member : terms.stabiliser) {
    Matrix change = member.image_of(general);
    for (int entry = 0; entry < 9; ++entry) {
      add_form(change[entry / 3][entry % 3], Surd{-1}, general[entry / 3][entry % 3]);
      conditions.demand_zero(change[entry / 3][entry % 3]);
    }
  }
  return substituted(general, conditions.values());
}

StevensTerms allowed_terms(const StevensTerms& general, const EquivalentTerms& sites) {
  const std::set<int> names = names_in(general);
  StevensTerms allowed = general;
  for (const EquivalentTerms::Member& member : sites.stabiliser) {
    Conditions conditions(names.empty() ? 0 : *names.rbegin() + 1);
    StevensTerms change = rotated(allowed, member.rotation);
    for (const auto& [which, form] : allowed) add_form(change[which], Surd{-1}, form);
    for (const auto& [which, form] : change) conditions.demand_zero(form);
    allowed = substituted(allowed, conditions.values());
  }
  return allowed;
}

}  // namespace lcse
