// The Mathematica export: a function for each series. Users' names stand only in strings, unless they are safe symbols.
#include <fmt/format.h>

#include <algorithm>
#include <boost/locale/encoding_utf.hpp>
#include <cctype>

#include "formats/export/contents.hpp"
#include "formats/export/export.hpp"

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

class Writer {
 public:
  Writer(const Model& model, std::ostream& out)
      : model_(model), out_(out), symbols_(symbols_of(model.lattice.couplings)) {
    Words arguments{"beta"};
    arguments.insert(arguments.end(), symbols_.begin(), symbols_.end());
    if (model.spin.is_symbolic()) arguments.emplace_back("S");
    arguments_ = fmt::format("{}", fmt::join(arguments, ", "));
    patterns_ = fmt::format("{}_", fmt::join(arguments, "_, "));
  }

  void write_model() {
    const Lattice& lattice = model_.lattice;
    out_ << fmt::format("(* {}\n   Spin {}. The functions take the couplings in the order of couplingNames. *)\n\n",
                        convention, model_.spin.name())
         << "Clear[couplingNames, siteNames, latticeVectors, sitePositions, seriesOrder,\n"
            "  freeEnergy, susceptibility, correlators, displacement, structureFactor];\n\n"
         << "couplingNames = " << list_of(lattice.couplings, string_literal)
         << ";\nsiteNames = " << list_of(lattice.sites, [](const Site& site) { return string_literal(site.name); })
         << ";\nlatticeVectors = " << list_of(lattice.vectors, vector_literal) << ";\nsitePositions = "
         << list_of(lattice.sites, [](const Site& site) { return vector_literal(site.position); }) << ";\n";
  }

  void write_series(const Label& label, const Series& series) {
    const std::string function = open_series(label, series.order);
    out_ << fmt::format("{}[{}] := ", function, patterns_);
    write_polynomial(series.terms);
    out_ << ";\n";
  }

  void write_structure_factor(const Series& structure_factor) {
    open_series(structure_factor_label, structure_factor.order);
    out_ << "(* Each entry is {from, to, cell of to, series}, with sites numbered as in siteNames. *)\n"
         << fmt::format("correlators[{}] := {{", patterns_);
    for (const Correlator& correlator : structure_factor.correlators) {
      out_ << fmt::format("{}\n {{{}, {}, {{{}}}, ", &correlator == structure_factor.correlators.data() ? "" : ",",
                          correlator.from + 1, correlator.to + 1, fmt::join(correlator.cell, ", "));
      write_polynomial(correlator.terms);
      out_ << '}';
    }
    out_ << "};\ndisplacement[from_, to_, cell_] := sitePositions[[to]] - sitePositions[[from]]"
         << (model_.lattice.dimension() > 0 ? " + cell . latticeVectors" : "")
         << fmt::format(
                ";\n(* k is Cartesian, in radians per unit of length of latticeVectors. *)\n"
                "structureFactor[k_List, {}] := Total[Apply[\n"
                "  #4*Cos[k . displacement[#1, #2, #3]] &, correlators[{}], {{1}}]]/{};\n",
                patterns_, arguments_, model_.lattice.sites.size());
  }

 private:
  /// Writes the meaning and the order, and returns the function's name: an underscore would make a pattern.
  std::string open_series(const Label& label, int order) {
    std::string function(label.name);
    if (const std::size_t gap = function.find('_'); gap != std::string::npos) {
      function.replace(gap, 2, 1, static_cast<char>(std::toupper(function[gap + 1])));
    }
    out_ << fmt::format("\n(* {} *)\nseriesOrder[{}] = {};\n", label.meaning, function, order);
    return function;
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
      for (std::size_t i = 0; i < symbols_.size(); ++i) out_ << factor(symbols_[i], term.powers[i]);
      out_ << factor("(S*(S + 1))", term.spin_power);
    }
    out_ << ')';
  }

  const Model& model_;
  std::ostream& out_;
  Words symbols_;
  std::string arguments_;  // "beta, J1, J2"
  std::string patterns_;   // "beta_, J1_, J2_"
};

}  // namespace

void export_mathematica(const Results& results, std::ostream& out) {
  Writer writer(results.model, out);
  writer.write_model();
  for (const auto& [label, series] : scalar_series(results)) writer.write_series(label, series);
  if (results.structure_factor) writer.write_structure_factor(*results.structure_factor);
}

}  // namespace lcse
