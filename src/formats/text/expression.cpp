// A recursive-descent parser that evaluates as it reads.
#include "formats/text/expression.hpp"

#include <fmt/format.h>

#include <cctype>
#include <charconv>
#include <cmath>
#include <map>
#include <numbers>

#include "formats/text/input.hpp"
#include "support/error.hpp"

namespace lcse {
namespace {

class Parser {
 public:
  Parser(std::string_view text, const ParameterLookup& parameters)
      : text_(text), rest_(text), parameters_(parameters) {}

  double whole() {
    const double value = sum();
    if (peek() != 0 || !rest_.empty()) fail_syntax();
    if (std::isnan(value) || std::abs(value) > limits::magnitude) {
      fail(fmt::format("it must be finite and at most {:g} in size", limits::magnitude));
    }
    return value;
  }

 private:
  [[noreturn]] void fail(const std::string& reason) const {
    throw InputError(fmt::format("cannot read {} as a number: {}", in_quotes(text_), reason));
  }
  [[noreturn]] void fail_syntax() const { fail("write it like 0.5, 1/3 or sqrt(3)/2"); }

  unsigned char peek() {
    while (!rest_.empty() && std::isspace(static_cast<unsigned char>(rest_.front())) != 0) rest_.remove_prefix(1);
    return rest_.empty() ? 0 : rest_.front();
  }

  bool take(unsigned char symbol) {
    if (peek() != symbol) return false;
    rest_.remove_prefix(1);
    return true;
  }

  double sum() {
    double value = product();
    while (peek() == '+' || peek() == '-') value += product();  // the sign belongs to the first factor
    return value;
  }

  double product() {
    double value = factor();
    while (true) {
      if (take('*')) {
        value *= factor();
      } else if (take('/')) {
        value /= factor();
      } else {
        return value;
      }
    }
  }

  double factor() {
    if (++depth_ > limits::nesting) fail(fmt::format("it is nested deeper than the limit of {}", limits::nesting));
    double value = 0;
    if (take('-')) {
      value = -factor();
    } else if (take('+')) {
      value = factor();
    } else {
      value = atom();
      if (take('^')) value = std::pow(value, factor());
    }
    --depth_;
    return value;
  }

  double atom() {
    if (take('(')) {
      const double value = sum();
      if (!take(')')) fail("close the bracket");
      return value;
    }
    if (std::isalpha(peek()) != 0 || peek() == '_') return named();
    double value = 0;
    const auto [end, error] = std::from_chars(rest_.data(), rest_.data() + rest_.size(), value);
    if (error != std::errc()) fail_syntax();
    rest_.remove_prefix(end - rest_.data());
    return value;
  }

  double named() {
    const auto in_name = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_' || c == '\''; };
    std::string name;
    for (; !rest_.empty() && in_name(rest_.front()); rest_.remove_prefix(1)) name += rest_.front();
    if (peek() == '(') return call(name);
    if (name == "pi" || name == "Pi" || name == "PI") return std::numbers::pi;
    if (!parameters_) fail_syntax();
    return parameters_(name);
  }

  double call(const std::string& name) {
    static const std::map<std::string, double (*)(double)> functions{
        {"sqrt", ::sqrt}, {"abs", ::fabs}, {"exp", ::exp},   {"log", ::log},   {"sin", ::sin},
        {"cos", ::cos},   {"tan", ::tan},  {"asin", ::asin}, {"acos", ::acos}, {"atan", ::atan}};
    const auto function = functions.find(name);
    if (function == functions.end()) {
      fail(fmt::format("{} is none of sqrt, abs, exp, log, sin, cos, tan, asin, acos, atan", in_quotes(name)));
    }
    return function->second(atom());
  }

  std::string_view text_;
  std::string_view rest_;
  const ParameterLookup& parameters_;
  int depth_ = 0;
};

}  // namespace

double evaluate_expression(std::string_view text, const ParameterLookup& parameters) {
  return Parser(text, parameters).whole();
}

}  // namespace lcse
