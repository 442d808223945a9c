#include "model/availability.hpp"

namespace lcse {

std::string why_unavailable(const Model& model, const Orders& orders) {
  if (!model.is_heisenberg()) return "no series is available for unlike sites or anisotropy";
  if (orders.field) return "the series 'field' is not available";
  if (orders.static_susceptibility || orders.dynamics) return "chi(k) and the dynamics are not available";
  return "";
}

}  // namespace lcse
