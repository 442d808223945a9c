#include "formats/job/starter.hpp"

#include <fmt/format.h>

#include <boost/algorithm/string/replace.hpp>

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

std::string starter_series(const Model& model, int order) {
  return model.has_linear() || model.has_crystal_field()
             ? fmt::format("series:\n  clusters: {}  # the largest cluster, in sites\n", order)
             : fmt::format("series:\n  free_energy: {0}\n  susceptibility: {0}\n", order);
}

std::string starter_fit(const std::vector<std::string>& files, const std::string& report) {
  const auto quoted = [](const std::string& name) { return "'" + boost::replace_all_copy(name, "'", "''") + "'"; };
  std::string text = "fit:\n  data:\n";
  for (const std::string& file : files) text += fmt::format("    - {{file: {}}}\n", quoted(file));
  return text +
         "  # Add what the files do not say, here or beside one file, such as molar_mass: 203 or direction: c.\n" +
         fmt::format("  report: {}\n", quoted(report));
}

std::string starter_job(const Model& model, const std::string& tasks, const std::string& origin, bool spin_is_open) {
  if (const std::string problem = exceeded_limit(model.lattice); !problem.empty()) throw InputError(problem);
  const char* remark = spin_is_open                     ? "  # only a default: set the spin of the magnetic ion"
                       : model.lattice.defaults.empty() ? ""
                                                        : "  # the default values below hold for this spin only";
  return fmt::format("# The lattice is from {}.\nspin: {}{}\n{}lattice:\n{}", in_quotes(origin), model.spin.name(),
                     remark, tasks, lattice_yaml(model.lattice, "  "));
}

}  // namespace lcse
