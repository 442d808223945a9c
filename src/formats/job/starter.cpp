#include "formats/job/starter.hpp"

#include <fmt/format.h>

#include "formats/lattice/inline_lattice.hpp"
#include "formats/text/input.hpp"
#include "model/couplings.hpp"

namespace lcse {

std::string starter_job(const Model& model, int order, const std::string& origin, bool spin_is_open) {
  if (const std::string problem = exceeded_limit(model.lattice); !problem.empty()) throw InputError(problem);
  const char* remark = spin_is_open                     ? "  # only a default: set the spin of the magnetic ion"
                       : model.lattice.defaults.empty() ? ""
                                                        : "  # the default values below hold for this spin only";
  return fmt::format(
      "# The lattice is from {3}.\nspin: {0}{4}\nseries:\n  free_energy: {1}\n  susceptibility: {1}\nlattice:\n{2}",
      model.spin.name(), order, lattice_yaml(model.lattice, "  "), in_quotes(origin), remark);
}

}  // namespace lcse
