#include "model/spin.hpp"

#include <charconv>

#include "support/limits.hpp"

namespace lcse {

std::optional<Spin> Spin::parse(std::string_view text) {
  if (text == "symbolic") return symbolic();
  int whole = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), whole);
  if (error != std::errc() || text.front() == '-' || whole > limits::twice_spin) return std::nullopt;
  std::string_view rest = text.substr(end - text.data());
  while (rest.starts_with('.') && rest.ends_with('0')) rest.remove_suffix(1);
  int twice = 0;
  if (rest == "/2") twice = whole;
  if (rest == ".5") twice = 2 * whole + 1;
  if (rest.empty() || rest == ".") twice = 2 * whole;
  if (twice < 1 || twice > limits::twice_spin) return std::nullopt;
  return Spin{twice};
}

std::string Spin::name() const {
  if (is_symbolic()) return "symbolic";
  return twice % 2 == 0 ? std::to_string(twice / 2) : std::to_string(twice) + "/2";
}

}  // namespace lcse
