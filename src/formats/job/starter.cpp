#include "formats/job/starter.hpp"

#include <fmt/core.h>

#include "formats/lattice/inline_lattice.hpp"
#include "lattice/couplings.hpp"

namespace lcse {

std::string starter_job(const Model& model, int order) {
  if (const std::string problem = exceeded_limit(model.lattice); !problem.empty()) throw InputError(problem);
  return fmt::format("spin: {0}\nseries:\n  free_energy: {1}\n  susceptibility: {1}\nlattice:\n{2}", model.spin.name(),
                     order, lattice_yaml(model.lattice, "  "));
}

}  // namespace lcse
