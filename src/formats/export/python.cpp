// The Python export: module.py, with the JSON export inside it.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <boost/algorithm/string/replace.hpp>
#include <sstream>

#include "formats/export/export.hpp"
#include "formats/export/module_text.hpp"
#include "observables/series/numeric_series.hpp"

namespace lcse {

void export_python(const Results& results, std::ostream& out) {
  // For a symbolic spin the module scales the energies of spin 1/2.
  const Model& model = results.model;
  const EnergyScale scale(Model{model.lattice, model.spin.is_symbolic() ? Spin{} : model.spin});
  std::vector<double> per_unit(scale.couplings());
  for (int coupling = 0; coupling < std::ssize(per_unit); ++coupling) per_unit[coupling] = scale.per_unit(coupling);
  std::ostringstream json;
  export_json(results, json);

  std::string text(python_module_text);
  boost::replace_first(text, "SCALES_GO_HERE", fmt::format("[{}]", fmt::join(per_unit, ", ")));
  // Without apostrophes, no name can end the Python string.
  boost::replace_first(text, "DATA_GO_HERE", boost::replace_all_copy(json.str(), "'", "\\u0027"));
  out << text;
}

}  // namespace lcse
