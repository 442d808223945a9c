// What the JSON of evaluations and of fits share.
#pragma once

#include <nlohmann/json.hpp>

#include "analysis/linear.hpp"
#include "model/model.hpp"

namespace lcse {

using Json = nlohmann::ordered_json;

inline std::string dumped(const Json& json) { return json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n'; }

/// Values past the couplings are those of the names in the model's g.
inline Json by_coupling(const Model& model, const Vector& values, double factor = 1) {
  const Lattice& lattice = model.lattice;
  Json json = Json::object();
  for (std::size_t i = 0; i < values.size(); ++i) {
    const bool is_g = i >= lattice.couplings.size();
    json[is_g ? lattice.g_names[i - lattice.couplings.size()] : lattice.couplings[i]] = factor * values[i] + 0.0;
  }
  return json;
}

}  // namespace lcse
