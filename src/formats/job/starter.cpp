#include "formats/job/starter.hpp"

#include <fmt/format.h>

#include "formats/lattice/inline_lattice.hpp"
#include "formats/text/input.hpp"
#include "model/availability.hpp"
#include "model/couplings.hpp"

namespace lcse {

int starter_order(const Model& model) {
  if (model.has_linear() || model.has_crystal_field()) return quick_cluster_size(model);
  // With matrices of many couplings, each order takes twenty times as long as the last.
  return !model.is_isotropic() && model.lattice.couplings.size() > 4 ? 5 : 8;
}

std::string starter_job(const Model& model, int order, const std::string& origin, bool spin_is_open) {
  if (const std::string problem = exceeded_limit(model.lattice); !problem.empty()) throw InputError(problem);
  const char* remark = spin_is_open                     ? "  # only a default: set the spin of the magnetic ion"
                       : model.lattice.defaults.empty() ? ""
                                                        : "  # the default values below hold for this spin only";
  const std::string series = model.has_linear() || model.has_crystal_field()
                                 ? fmt::format("  clusters: {}  # the largest cluster, in sites\n", order)
                                 : fmt::format("  free_energy: {0}\n  susceptibility: {0}\n", order);
  return fmt::format("# The lattice is from {}.\nspin: {}{}\nseries:\n{}lattice:\n{}", in_quotes(origin),
                     model.spin.name(), remark, series, lattice_yaml(model.lattice, "  "));
}

}  // namespace lcse
