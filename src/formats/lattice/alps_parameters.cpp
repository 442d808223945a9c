#include "formats/lattice/alps_parameters.hpp"

#include <fmt/format.h>

#include <cctype>
#include <cmath>
#include <string_view>

#include "formats/text/expression.hpp"
#include "formats/text/input.hpp"
#include "support/limits.hpp"

namespace lcse {
namespace {

constexpr double stand_in = 120;  // for a parameter without a value, so that the rest of an expression can be checked

/// Splits at spaces, except inside brackets and beside an operator that needs both sides.
std::vector<std::string> split_expressions(const std::string& text) {
  const auto among = [](char c, std::string_view symbols) { return symbols.find(c) != std::string_view::npos; };
  std::vector<std::string> parts;
  int depth = 0;
  bool after_space = false;
  for (const char c : text) {
    if (std::isspace(static_cast<unsigned char>(c)) != 0) {
      after_space = true;
      continue;
    }
    if (parts.empty() || (after_space && depth == 0 && !among(c, "*/^") && !among(parts.back().back(), "*/^"))) {
      if (parts.size() > limits::dimension) break;
      parts.emplace_back();
    } else if (after_space) {
      parts.back() += ' ';
    }
    parts.back() += c;
    depth += static_cast<int>(c == '(') - static_cast<int>(c == ')');
    after_space = false;
  }
  return parts;
}

}  // namespace

void AlpsParameters::use_defaults_of(const std::vector<const Setting*>& elements) {
  defaults_.clear();
  values_.clear();
  for (const Setting* element : elements) {
    for (const Setting* declaration : element->all("PARAMETER")) {
      const Setting* name = declaration->find("name");
      if (name == nullptr) declaration->fail("this PARAMETER has no name; add one");
      names_.insert(name->text());
      if (const Setting* value = declaration->find("default")) defaults_.emplace(name->text(), value);
    }
  }
}

std::vector<double> AlpsParameters::numbers(const Setting& element) {
  std::vector<double> numbers;
  for (const std::string& expression : split_expressions(element.scalar)) {
    const Value value = element.blame([&] { return evaluate(expression); });
    if (!value.unset.empty())
      element.fail(fmt::format("the parameter {} has no value; give it one in the job", in_quotes(value.unset)));
    numbers.push_back(value.number);
  }
  return numbers;
}

std::optional<int> AlpsParameters::extent(const Setting& size) {
  const std::string& expression = size.text();
  const Value value = size.blame([&] { return evaluate(expression); });
  if (value.grows) return std::nullopt;
  if (value.number < 1 || value.number > limits::cell_offset || value.number != std::round(value.number)) {
    size.fail(fmt::format("the extent {} is {:g}; make it a whole number from 1 to {}", in_quotes(expression),
                          value.number, limits::cell_offset));
  }
  return static_cast<int>(value.number);
}

std::string AlpsParameters::word(const Setting& attribute) {
  const std::string& name = attribute.text();
  if (const Setting* value = given_.find(name)) {
    names_.insert(name);
    return value->text();
  }
  return defaults_.contains(name) ? defaults_[name]->text() : name;
}

std::vector<std::string> AlpsParameters::names() const { return {names_.begin(), names_.end()}; }

AlpsParameters::Value AlpsParameters::evaluate(const std::string& expression) {
  Value result;
  result.number = evaluate_expression(expression, [&](const std::string& name) {
    const Value value = parameter(name);
    result.grows = result.grows || value.grows;
    if (result.unset.empty()) result.unset = value.unset;
    return value.number;
  });
  return result;
}

AlpsParameters::Value AlpsParameters::parameter(const std::string& name) {
  if (const auto known = values_.find(name); known != values_.end()) return known->second;
  if (++depth_ > limits::nesting) {
    throw InputError(
        fmt::format("the parameter {} is defined in a circle, or through more than {} others; give it a number",
                    in_quotes(name), limits::nesting));
  }
  names_.insert(name);
  const Value value = resolve(name);
  --depth_;
  return values_[name] = value;
}

AlpsParameters::Value AlpsParameters::resolve(const std::string& name) {
  const Setting* given = given_.find(name);
  const auto by_default = [&] {
    return defaults_.contains(name) ? evaluate(defaults_[name]->text()) : Value{stand_in, true, name};
  };
  Value value = given != nullptr ? evaluate(given->text()) : by_default();
  if (name == "L") {
    value.grows = true;
  } else if (given != nullptr && given_.find("L") != nullptr) {
    // "L: 40, W: 40" means a large system, not a strip of width 40.
    value.grows = value.grows || (by_default().grows && value.number >= parameter("L").number);
  }
  return value;
}

}  // namespace lcse
