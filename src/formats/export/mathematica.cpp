// The Mathematica export: a function for each series. Users' names stand only in strings, unless they are safe symbols.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <boost/algorithm/string/case_conv.hpp>
#include <boost/algorithm/string/replace.hpp>
#include <boost/locale/encoding_utf.hpp>
#include <cctype>

#include "formats/export/contents.hpp"
#include "formats/export/export.hpp"
#include "support/quoting.hpp"

namespace lcse {
namespace {

using namespace exports;
using Words = std::vector<std::string>;

/// In ASCII, so that it loads whatever encoding Mathematica expects.
std::string string_literal(const std::string& text) {
  std::string literal = "\"";
  for (const std::uint32_t code : boost::locale::conv::utf_to_utf<char32_t>(text)) {
    if (code == '"' || code == '\\') literal += '\\';
    if (code >= ' ' && code <= '~') {
      literal += static_cast<char>(code);
    } else {
      literal += code <= 0xFFFF ? fmt::format("\\:{:04x}", code) : fmt::format("\\|{:06x}", code);
    }
  }
  return literal + '"';
}

std::string number_literal(double value) {
  std::string literal = fmt::format("{}", value == 0 ? 0 : value);
  const std::size_t e = literal.find('e');
  return e == std::string::npos ? literal
                                : fmt::format("{}*^{}", literal.substr(0, e), std::stoi(literal.substr(e + 1)));
}

template <class Items, class Literal>
std::string list_of(const Items& items, const Literal& literal) {
  Words words;
  for (const auto& item : items) words.push_back(literal(item));
  return fmt::format("{{{}}}", fmt::join(words, ", "));
}

std::string vector_literal(const std::vector<double>& vector) { return list_of(vector, number_literal); }

/// Names such as J, J12 and Jab stay, since no built-in symbol is spelled like them. Others are numbered.
Words symbols_of(const Words& couplings) {
  Words symbols;
  for (const std::string& name : couplings) {
    const auto letters = std::ranges::count_if(name, [](unsigned char c) { return std::isalpha(c) != 0; });
    const auto digits = std::ranges::count_if(name, [](unsigned char c) { return std::isdigit(c) != 0; });
    const bool safe = name.starts_with('J') && letters <= 3 && letters + digits == std::ssize(name);
    symbols.push_back(safe ? name : fmt::format("coupling{}", symbols.size() + 1));
  }
  return symbols;
}

/// A variable keeps its letters and digits, so that gxx_Cu1 becomes gxxCu1. It must start with g, or be short and start
/// in lower case: no built-in symbol does, nor any that this file defines. Others are numbered.
Words symbols_of(const std::vector<Variable>& variables) {
  Words symbols;
  for (const auto& [name, meaning] : variables) {
    std::string symbol = name;
    std::erase_if(symbol, [](unsigned char c) { return c > 'z' || std::isalnum(c) == 0; });
    const bool is_short =
        !symbol.empty() && symbol.size() <= 3 && std::islower(static_cast<unsigned char>(symbol[0])) != 0;
    const bool safe =
        (is_short || symbol.starts_with('g')) && symbol != "k" && std::ranges::count(symbols, symbol) == 0;
    symbols.push_back(name == "sqrt(3)" ? "Sqrt[3]" : safe ? symbol : fmt::format("variable{}", symbols.size() + 1));
  }
  return symbols;
}

/// free_energy becomes freeEnergy, since an underscore would make a pattern.
std::string function_name(std::string name) {
  for (std::size_t gap = 0; (gap = name.find('_')) != std::string::npos;) {
    name.replace(gap, 2, 1, static_cast<char>(std::toupper(name[gap + 1])));
  }
  return name;
}

constexpr std::array tensor_components{"xx", "xy", "xz", "yy", "yz", "zz"};

std::string component_name(const std::string& function, const std::string& axes) {
  return function + boost::to_upper_copy(axes);
}

std::string correlator_list_name(const std::string& function) {
  return function == "structureFactor" ? "correlators" : function + "Correlators";
}

/// Clears all that any export can define, so that nothing is left of a file that was loaded before.
std::string clear_statement() {
  std::string text =
      "Clear[couplingNames, siteNames, latticeVectors, sitePositions, seriesOrder, variableNames, displacement";
  for (const SeriesKind& kind : series_kinds) {
    const std::string function = function_name(kind.name);
    text += ",\n  " + function + (kind.by_pairs ? ", " + correlator_list_name(function) : "");
  }
  for (const char* axes : tensor_components) text += ",\n  " + component_name("susceptibility", axes);
  return text + "];\n\n";
}

/// A user's text cannot end the comment.
std::string comment(const std::string& text) {
  return "(* " + boost::replace_all_copy(boost::replace_all_copy(without_controls(text), "*)", "* )"), "(*", "( *") +
         " *)\n";
}

class MathematicaWriter {
 public:
  MathematicaWriter(const Model& model, std::ostream& out)
      : model_(model), out_(out), couplings_(symbols_of(model.lattice.couplings)) {}

  void write_model() {
    const Lattice& lattice = model_.lattice;
    out_ << fmt::format("(* {}\n   Spin {}. The functions take the couplings in the order of couplingNames. *)\n\n",
                        convention_of(model_), spin_of(model_))
         << clear_statement() << "couplingNames = " << list_of(lattice.couplings, string_literal)
         << ";\nsiteNames = " << list_of(lattice.sites, [](const Site& site) { return string_literal(site.name); })
         << ";\nlatticeVectors = " << list_of(lattice.vectors, vector_literal) << ";\nsitePositions = "
         << list_of(lattice.sites, [](const Site& site) { return vector_literal(site.position); })
         << ";\ndisplacement[from_, to_, cell_] := sitePositions[[to]] - sitePositions[[from]]"
         << (lattice.dimension() > 0 ? " + cell . latticeVectors" : "") << ";\n";
  }

  void write_series(const SeriesKind& kind, const Series& series) {
    const std::string function = function_name(kind.name);
    choose_arguments(series);
    out_ << '\n' << comment(meaning_of(kind, series));
    Words names;
    for (std::size_t i = 0; i < variables_.size(); ++i) {
      const auto& [name, meaning] = series.variables[i];
      out_ << comment(variables_[i] + (name == variables_[i] ? "" : " stands for " + string_literal(name)) + ": " +
                      meaning);
      if (variables_[i] != "Sqrt[3]") names.push_back(name);
    }
    out_ << fmt::format("seriesOrder[{0}] = {1};\nvariableNames[{0}] = {2};\n", function, series.order,
                        list_of(names, string_literal));
    if (kind.by_pairs) return write_correlators(function, series);
    write_function(function, series.terms);
    if (series.components.empty()) return;
    for (const char* axes : tensor_components) {
      write_function(component_name(function, axes),
                     series.components.contains(axes) ? series.components.at(axes) : Polynomial{});
    }
  }

 private:
  void choose_arguments(const Series& series) {
    variables_ = symbols_of(series.variables);
    Words arguments{"beta"};
    arguments.insert(arguments.end(), couplings_.begin(), couplings_.end());
    if (model_.spin.is_symbolic()) arguments.emplace_back("S");
    std::ranges::remove_copy(variables_, std::back_inserter(arguments), "Sqrt[3]");
    arguments_ = fmt::format("{}", fmt::join(arguments, ", "));
    patterns_ = fmt::format("{}_", fmt::join(arguments, "_, "));
  }

  void write_function(const std::string& function, const Polynomial& terms) {
    out_ << fmt::format("{}[{}] := ", function, patterns_);
    write_polynomial(terms);
    out_ << ";\n";
  }

  /// The list of pairs, and its Fourier transform under the name of the series.
  void write_correlators(const std::string& function, const Series& series) {
    const std::string list = correlator_list_name(function);
    out_ << "(* Each entry is {from, to, cell of to, series}, with sites numbered as in siteNames. *)\n"
         << fmt::format("{}[{}] := {{", list, patterns_);
    for (const Correlator& correlator : series.correlators) {
      out_ << fmt::format("{}\n {{{}, {}, {{{}}}, ", &correlator == series.correlators.data() ? "" : ",",
                          correlator.from + 1, correlator.to + 1, fmt::join(correlator.cell, ", "));
      write_polynomial(correlator.terms);
      out_ << '}';
    }
    out_ << fmt::format(
        "}};\n(* k is Cartesian, in radians per unit of length of latticeVectors. *)\n"
        "{}[k_List, {}] := Total[Apply[\n"
        "  #4*Cos[k . displacement[#1, #2, #3]] &, {}[{}], {{1}}]]/{};\n",
        function, patterns_, list, arguments_, model_.lattice.sites.size());
  }

  static std::string factor(std::string_view base, int power) {
    return power == 0 ? "" : power == 1 ? fmt::format("*{}", base) : fmt::format("*{}^{}", base, power);
  }

  /// The parentheses keep a line break from ending the expression.
  void write_polynomial(const Polynomial& polynomial) {
    out_ << (polynomial.empty() ? "(0" : "(");
    for (const Term& term : terms_of(polynomial, model_)) {
      out_ << "\n  " << (term.coefficient < 0 ? "- " : "+ ") << Rational(abs(term.coefficient))
           << factor("beta", term.order);
      for (std::size_t i = 0; i < couplings_.size(); ++i) out_ << factor(couplings_[i], term.powers[i]);
      out_ << factor("(S*(S + 1))", term.spin_power);
      for (std::size_t i = 0; i < variables_.size(); ++i) out_ << factor(variables_[i], term.variable_powers[i]);
    }
    out_ << ')';
  }

  const Model& model_;
  std::ostream& out_;
  Words couplings_;
  // Of the series that is being written:
  Words variables_;
  std::string arguments_;  // "beta, J1, J2"
  std::string patterns_;   // "beta_, J1_, J2_"
};

}  // namespace

void export_mathematica(const Results& results, std::ostream& out) {
  MathematicaWriter writer(results.model, out);
  writer.write_model();
  for (const auto& [kind, series] : series_in(results)) writer.write_series(kind, series);
}

}  // namespace lcse
