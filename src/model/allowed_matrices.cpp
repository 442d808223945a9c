#include "model/allowed_matrices.hpp"

#include <algorithm>
#include <map>
#include <set>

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

}  // namespace

Matrix EquivalentTerms::Member::image_of(const Matrix& matrix) const {
  return rotated(reversed ? transposed(matrix) : matrix, rotation);
}

std::vector<EquivalentTerms> equivalent_bonds(const Lattice& lattice, const std::vector<SiteMotion>& motions,
                                              const std::vector<ExactRotation>& rotations) {
  std::map<BondKey, int> numbers;
  for (const Bond& bond : lattice.bonds) numbers.emplace(key_of(bond), static_cast<int>(numbers.size()));
  std::vector<EquivalentTerms> classes;
  std::set<int> seen;
  for (int first = 0; first < std::ssize(lattice.bonds); ++first) {
    if (seen.contains(first)) continue;
    EquivalentTerms& terms = classes.emplace_back();
    for (std::size_t n = 0; n < motions.size(); ++n) {
      const Bond image = motions[n](lattice.bonds[first]);
      const auto found = numbers.find(key_of(image));
      if (found == numbers.end()) continue;
      const Bond& listed = lattice.bonds[found->second];
      const EquivalentTerms::Member member{found->second, rotations[n],
                                           listed.from != image.from || listed.cell != image.cell};
      if (member.index == first) terms.stabiliser.push_back(member);
      if (seen.insert(member.index).second) terms.members.push_back(member);
    }
  }
  return classes;
}

std::vector<EquivalentTerms> equivalent_sites(const std::vector<SiteMotion>& motions,
                                              const std::vector<ExactRotation>& rotations) {
  std::vector<EquivalentTerms> classes;
  std::set<int> seen;
  for (int first = 0; first < std::ssize(motions.front().sites); ++first) {
    if (seen.contains(first)) continue;
    EquivalentTerms& terms = classes.emplace_back();
    for (std::size_t n = 0; n < motions.size(); ++n) {
      const EquivalentTerms::Member member{motions[n].sites[first], rotations[n], false};
      if (member.index == first) terms.stabiliser.push_back(member);
      if (seen.insert(member.index).second) terms.members.push_back(member);
    }
  }
  return classes;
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

}  // namespace lcse
