// What the JSON of evaluations and of fits share.
#pragma once

#include <nlohmann/json.hpp>

#include "model/model.hpp"
#include "report/wording.hpp"
#include "resummation/linear.hpp"

namespace lcse {

using Json = nlohmann::ordered_json;

inline std::string dumped(const Json& json) { return json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n'; }

/// Values past the couplings are those of the names in the model's g.
inline Json by_coupling(const Model& model, const Vector& values, double factor = 1) {
  Json json = Json::object();
  for (std::size_t i = 0; i < values.size(); ++i) json[variable_name(model, i)] = factor * values[i] + 0.0;
  return json;
}

}  // namespace lcse
