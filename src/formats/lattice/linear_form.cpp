#include "formats/lattice/linear_form.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <boost/algorithm/string/replace.hpp>
#include <boost/algorithm/string/trim.hpp>
#include <cctype>
#include <optional>

#include "formats/text/input.hpp"
#include "model/terms.hpp"
#include "support/limits.hpp"

namespace lcse {
namespace {

constexpr std::size_t longest_form = 1000;

std::optional<mpq_class> parse_decimal(std::string text) {
  boost::trim(text);
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.erase(0, 1);
  std::string denominator = "1";
  if (const std::size_t point = text.find('.'); point != std::string::npos) {
    text.erase(point, 1);
    denominator.append(text.size() - point, '0');
  }
  if (text.empty() || text.find_first_not_of("0123456789") != std::string::npos) return std::nullopt;
  return mpq_class(mpz_class(text, 10)) / mpz_class(denominator, 10) * (negative ? -1 : 1);
}

std::optional<mpq_class> parse_ratio(const std::string& text) {
  if (text.size() > limits::name_bytes) return std::nullopt;
  const std::size_t slash = text.find('/');
  const std::optional<mpq_class> numerator = parse_decimal(text.substr(0, slash));
  const std::optional<mpq_class> denominator = parse_decimal(slash == std::string::npos ? "1" : text.substr(slash + 1));
  if (!numerator || !denominator || *denominator == 0) return std::nullopt;
  return *numerator / *denominator;
}

std::optional<Surd> as_constant(const LinearForm& form) {
  if (form.empty()) return Surd{};
  if (form.size() == 1 && form.contains(no_name)) return form.at(no_name);
  return std::nullopt;
}

LinearForm times(const Surd& factor, const LinearForm& form) {
  LinearForm result;
  add_form(result, factor, form);
  return result;
}

std::optional<Rational> rational_root(const Rational& x) {
  if (x < 0) return std::nullopt;
  const Rational root(sqrt(x.get_num()), sqrt(x.get_den()));
  return root * root == x ? std::optional(root) : std::nullopt;
}

/// A formula that was pasted from a paper has a printer's signs, which would otherwise become parts of names. A dash
/// within a word, as in Cu–Cu, is no minus.
std::string with_plain_signs(std::string text) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 8> signs{
      {{"−", "-"}, {" –", " -"}, {"(–", "(-"}, {"·", "*"}, {"⋅", "*"}, {"×", "*"}, {"√3", " sqrt(3)"}, {"½", "(1/2)"}}};
  text.insert(0, " ");
  for (const auto& [printed, plain] : signs) boost::replace_all(text, printed, plain);
  return text;
}

/// Recursive descent; the length of the text bounds the size of the numbers.
class FormParser {
 public:
  FormParser(const Setting& setting, std::vector<std::string>& names)
      : setting_(setting), text_(with_plain_signs(setting.text())), rest_(text_), names_(names) {}

  LinearForm whole() {
    if (setting_.text().size() > longest_form) fail(fmt::format("it is past the limit of {} characters", longest_form));
    LinearForm form = sum();
    if (peek() != 0) fail_syntax();
    return form;
  }

 private:
  [[noreturn]] void fail(const std::string& reason) const {
    setting_.fail(fmt::format("cannot read {} as a coupling; {}", in_quotes(setting_.text()), reason));
  }
  [[noreturn]] void fail_syntax() const {
    fail("write a name, an exact multiple of one such as J1/2 or 0.27*J1, a sum of those, or 0 to drop it");
  }

  char peek() {
    while (rest_.starts_with(' ')) rest_.remove_prefix(1);
    return rest_.empty() ? '\0' : rest_.front();
  }

  bool take(char symbol) {
    if (peek() != symbol) return false;
    rest_.remove_prefix(1);
    return true;
  }

  std::string take_up_to(std::size_t end) {
    std::string word(rest_.substr(0, end));
    rest_.remove_prefix(word.size());
    return word;
  }

  bool next_is_one_of(std::string_view symbols) {
    return peek() == 0 || symbols.find(peek()) != std::string_view::npos;
  }

  LinearForm sum() {
    LinearForm form = product();
    while (peek() == '+' || peek() == '-') add_form(form, Surd{1}, product());  // the sign belongs to the first factor
    return form;
  }

  LinearForm product() {
    LinearForm form = factor();
    while (true) {
      if (take('/')) {
        const std::optional<Surd> divisor = as_constant(factor());
        if (!divisor || divisor->is_zero()) fail("divide only by a number other than 0");
        form = times(reciprocal(*divisor), form);
      } else if (take('*') || (as_constant(form) && !next_is_one_of("+-).0123456789"))) {
        const LinearForm other = factor();
        const std::optional<Surd> left = as_constant(form);
        const std::optional<Surd> right = as_constant(other);
        if (!left && !right) fail("two names cannot be multiplied, so give their product a name of its own");
        form = left ? times(*left, other) : times(right.value_or(Surd{}), form);
      } else {
        return form;
      }
    }
  }

  LinearForm factor() {
    if (++depth_ > limits::nesting) fail(fmt::format("it is nested deeper than the limit of {}", limits::nesting));
    LinearForm form = take('-') ? times(Surd{-1}, factor()) : take('+') ? factor() : atom();
    --depth_;
    return form;
  }

  LinearForm atom() {
    if (take('(')) {
      LinearForm form = sum();
      if (!take(')')) fail("close the bracket");
      return form;
    }
    if (next_is_one_of("*/)")) fail_syntax();
    if (next_is_one_of(".0123456789")) return number();
    const std::string name = take_up_to(rest_.find_first_of(" +-*/()"));
    if (name == "sqrt" && peek() == '(') return square_root();
    check_coupling_name(name, setting_);
    if (names_.size() > limits::bonds) fail("the lattice has too many names, so merge or drop some");
    return {{name_number(names_, name), Surd{1}}};
  }

  LinearForm number() {
    const std::optional<mpq_class> value = parse_decimal(take_up_to(rest_.find_first_not_of(".0123456789")));
    if (!value || rest_.starts_with('^')) fail_syntax();
    if (rest_.starts_with(',')) fail("write decimals with a point, and several values in brackets");
    // 2e-3*J could be 0.002 J or 2 e - 3 J.
    if (rest_.size() > 1 && (rest_[0] == 'e' || rest_[0] == 'E')) {
      const std::size_t digit = rest_[1] == '-' || rest_[1] == '+' ? 2 : 1;
      if (digit < rest_.size() && std::isdigit(static_cast<unsigned char>(rest_[digit])) != 0) {
        fail("write numbers without an exponent, and put * between a number and a name that starts with E");
      }
    }
    return times(Surd{*value}, {{no_name, Surd{1}}});
  }

  LinearForm square_root() {
    const std::optional<Surd> square = as_constant(atom());
    if (square && square->root3 == 0) {
      if (const auto root = rational_root(square->rational)) return times(Surd{*root}, {{no_name, Surd{1}}});
      if (const auto root = rational_root(square->rational / 3)) return {{no_name, Surd{0, *root}}};
    }
    fail("the only exact root is sqrt(3), so make any other a part of a name's value");
  }

  const Setting& setting_;
  std::string text_;
  std::string_view rest_;
  std::vector<std::string>& names_;
  int depth_ = 0;
};

}  // namespace

LinearForm read_linear_form(const Setting& setting, std::vector<std::string>& names) {
  return FormParser(setting, names).whole();
}

LinearForm read_coupling_form(const Setting& setting, std::vector<std::string>& names) {
  LinearForm form = read_linear_form(setting, names);
  if (form.contains(no_name)) {
    setting.fail(fmt::format(
        "cannot read {} as a coupling; a series is in powers of names, so write a name or a multiple of one, "
        "such as J1/2, and give its value later or under 'defaults'",
        in_quotes(setting.text())));
  }
  return form;
}

mpq_class read_ratio(const Setting& setting) {
  const std::optional<mpq_class> ratio = parse_ratio(setting.text());
  if (!ratio)
    setting.fail(fmt::format("{} is not an exact ratio; write it like 2, -1/3 or 0.27", in_quotes(setting.text())));
  return *ratio;
}

void check_name(const std::string& name, const Setting& place) {
  const bool control = std::any_of(name.begin(), name.end(), [](unsigned char c) { return std::iscntrl(c) != 0; });
  if (name.empty() || name.size() > limits::name_bytes || control || decode_text(name) != name) {
    place.fail(
        fmt::format("{} cannot be a name; use 1 to {} printable characters", in_quotes(name), limits::name_bytes));
  }
}

void check_coupling_name(const std::string& name, const Setting& place) {
  check_name(name, place);
  if (parse_ratio(name)) {
    place.fail(
        fmt::format("a coupling is a symbol, not the number {}; name it, as in J1, and give any fixed factor as "
                    "the bond's 'ratio'",
                    name));
  }
  if (name.find_first_of("=,") != std::string::npos) {
    place.fail(
        fmt::format("the coupling {} has '=' or ',' in its name, which separate couplings on the command line; "
                    "rename it",
                    in_quotes(name)));
  }
}

}  // namespace lcse
