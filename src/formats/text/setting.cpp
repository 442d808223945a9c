#include "formats/text/setting.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "formats/text/expression.hpp"
#include "formats/text/input.hpp"

namespace lcse {

Setting Setting::from_text(std::string key, std::string text) {
  Setting setting;
  setting.kind = Kind::scalar;
  setting.key = std::move(key);
  setting.scalar = std::move(text);
  return setting;
}

void Setting::fail(const std::string& message) const {
  throw InputError(file ? fmt::format("{}:{}: {}", *file, line, message) : message);
}

const std::string& Setting::text() const {
  if (is_empty() || (is_scalar() && scalar.empty())) fail(fmt::format("{} has no value; give one", in_quotes(key)));
  if (!is_scalar()) {
    fail(fmt::format("{} needs a single value here, not a {}", in_quotes(key), is_map() ? "map" : "list"));
  }
  if (scalar.find('\0') != std::string::npos) fail(fmt::format("{} holds a zero byte; remove it", in_quotes(key)));
  return scalar;
}

int Setting::integer(int least, int most) const {
  std::string_view digits = text();
  if (digits.starts_with('+') && !digits.starts_with("+-")) digits.remove_prefix(1);
  if (digits.ends_with(".0")) digits.remove_suffix(2);
  int value = 0;
  const auto [end, error] = std::from_chars(digits.begin(), digits.end(), value);
  if (error == std::errc::invalid_argument || end != digits.end()) {
    fail(fmt::format("{} needs a whole number from {} to {}, not {}", in_quotes(key), least, most, in_quotes(scalar)));
  }
  if (error != std::errc() || value < least || value > most) {
    fail(fmt::format("{} is {}, outside the limits; give a whole number from {} to {}", in_quotes(key),
                     in_quotes(scalar), least, most));
  }
  return value;
}

double Setting::number() const {
  const std::string& expression = text();
  return blame([&] { return evaluate_expression(expression); });
}

std::span<const Setting> Setting::items() const {
  if (kind == Kind::list || is_empty()) return children;
  return {this, 1};
}

const std::vector<Setting>& Setting::entries(const std::string& example) const {
  if (!is_map() && !is_empty()) fail(fmt::format("{} needs entries like {}", in_quotes(key), example));
  return children;
}

void Setting::allow_keys(const std::vector<std::string>& keys) const {
  if (!is_map()) {
    fail(fmt::format("expected entries of the form 'key: value'{}, with keys from {}",
                     key.empty() ? "" : " in " + in_quotes(key), listed(keys)));
  }
  for (const Setting& entry : children) {
    if (std::find(keys.begin(), keys.end(), entry.key) != keys.end()) continue;
    const bool joined = entry.key.find(':') != std::string::npos;
    entry.fail(fmt::format("unknown key {}; {}", in_quotes(entry.key),
                           joined ? "put a space after the colon" : suggestion(entry.key, keys)));
  }
}

const Setting* Setting::find(const std::string& name) const {
  if (!is_map()) return nullptr;
  const auto entry = std::find_if(children.begin(), children.end(), [&](const Setting& e) { return e.key == name; });
  return entry == children.end() ? nullptr : &*entry;
}

std::vector<const Setting*> Setting::all(const std::string& name) const {
  std::vector<const Setting*> found;
  for (const Setting& entry : children) {
    if (entry.key == name) found.push_back(&entry);
  }
  return found;
}

std::string Setting::spelled(const std::string& name, const std::string& value) const {
  return file ? fmt::format("'{}: {}'", name, value) : fmt::format("'--{} {}'", name, value);
}

const Setting& Setting::require(const std::string& name, const std::string& example) const {
  const Setting* entry = find(name);
  if (entry == nullptr) fail(fmt::format("'{}' is missing; add it, as in {}", name, spelled(name, example)));
  return *entry;
}

}  // namespace lcse
