#include "observables/series/magnet_type.hpp"

#include <algorithm>

#include "model/connectivity.hpp"
#include "model/terms.hpp"

namespace lcse {

int magnetic_dimension(const Model& model, const Couplings& couplings) {
  Lattice lattice = model.lattice;
  std::erase_if(lattice.bonds, [&](const Bond& bond) {
    return std::ranges::all_of(bond_matrix(bond), [&](const auto& row) {
      return std::ranges::all_of(row, [&](const LinearForm& entry) { return value_of(entry, couplings) == 0; });
    });
  });
  int dimension = 0;
  for (const Component& component : connected_components(lattice)) dimension = std::max(dimension, component.dimension);
  return dimension;
}

bool is_ferromagnet(const Model& model, const Couplings& couplings) {
  return model.is_isotropic() && std::ranges::all_of(model.lattice.bonds, [&](const Bond& bond) {
           return bond.ratio.get_d() * couplings[bond.coupling] <= 0;
         });
}

bool cannot_order(const Model& model, const Couplings& couplings) {
  return magnetic_dimension(model, couplings) <= (model.is_isotropic() ? 2 : 1);
}

}  // namespace lcse
