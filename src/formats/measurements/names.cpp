#include "formats/measurements/names.hpp"

#include <algorithm>
#include <boost/algorithm/string/replace.hpp>
#include <cctype>

#include "formats/measurements/cells.hpp"

namespace lcse::measurements {

Words words_of(std::string_view name) {
  Words words(1);
  for (const char c : name) {
    if (std::isalnum(static_cast<unsigned char>(c)) != 0) {
      words.back() += c;
    } else if (!words.back().empty()) {
      words.emplace_back();
    }
  }
  if (words.back().empty()) words.pop_back();
  return words;
}

bool has_word(const Words& words, std::initializer_list<std::string_view> wanted) {
  return std::ranges::any_of(words, [&](const std::string& word) { return is_one_of(word, wanted); });
}

bool names_field(const Words& words) {
  return has_word(words, {"field", "feld"}) || (!words.empty() && words.size() <= 2 && !has_word(words, {"m", "chi"}) &&
                                                has_word(words, {"h", "b", "u0h", "mu0h", "0h", "hdc"}));
}

bool names_temperature(const Words& words) {
  const auto is_temperature = [](const std::string& w) { return w == "temp" || w.starts_with("temperat"); };
  const auto is_symbol = [](const std::string& w) { return is_one_of(w, {"t", "tk", "sample", "avg", "mean"}); };
  return std::ranges::any_of(words, is_temperature) ||
         (has_word(words, {"t", "tk"}) && std::ranges::all_of(words, is_symbol));
}

bool names_heat(const Words& words) {
  return has_word(words, {"heat", "hc"}) ||
         (!words.empty() && is_one_of(words.front(), {"c", "cp", "cv", "cm", "cmag", "cmol", "ctot", "cpmag", "ct"}));
}

bool names_wave_number(std::string_view name) {
  return is_one_of(name, {"q", "|q|", "modq", "mod q", "mod_q", "momentum transfer", "momentumtransfer"});
}

bool names_angle(std::string_view name) {
  return is_one_of(name, {"scattering angle", "2theta", "2 theta", "2-theta", "2_theta", "two theta", "two_theta",
                          "twotheta", "tth", "2th"});
}

std::optional<Quantity> quantity_named(std::string name) {
  for (const char* argument : {"(t)", " vs t", " vs. t"}) boost::replace_all(name, argument, "");
  const Words words = words_of(name);
  std::erase_if(name, [](char c) { return c == ' ' || c == '('; });
  if (name.find("/d") != std::string::npos) return std::nullopt;  // a derivative
  if (name.starts_with("h/m") || name.starts_with("b/m") || has_word(words, {"invchi", "chiinv"})) {
    return Quantity::inverse_chi;
  }
  if (has_word(words, {"chit", "chimt", "chimolt", "tchi", "xt", "xmt", "chixt"})) return Quantity::chi_t;
  const bool per_field = name.starts_with("m/h") || name.starts_with("m/b");
  if (per_field ||
      has_word(words, {"chi", "chim", "chimol", "chig", "dchi", "xm", "susceptibility", "susc", "suscept"})) {
    if (name.starts_with("1/") || name.ends_with("-1") || has_word(words, {"inv", "inverse", "reciprocal", "over"})) {
      return Quantity::inverse_chi;
    }
    // In "chi at 1 T" the letter is the tesla.
    const auto t = std::ranges::find_if(words, [](const std::string& w) { return is_one_of(w, {"t", "mt", "molt"}); });
    const bool times_t = t != words.end() && (t == words.begin() || !parse_number(*(t - 1)));
    return times_t ? Quantity::chi_t : Quantity::chi;
  }
  if (has_word(words, {"eff", "effective", "ueff", "mueff", "meff", "peff"}) && !names_field(words) &&
      !names_temperature(words)) {
    return Quantity::effective_moment;
  }
  if (names_heat(words)) {
    const bool over_t = name.find("/t") != std::string::npos || name.ends_with("t-1") || has_word(words, {"over"});
    return over_t ? Quantity::heat_over_t : Quantity::heat;
  }
  if (has_word(words, {"m", "dm", "moment", "magnetization", "magnetisation"})) return Quantity::moment;
  if (has_word(words, {"i", "int", "intensity", "counts", "iobs", "sq", "iq"}) || name == "s")
    return Quantity::intensity;
  return std::nullopt;
}

Origin origin_of(const Heading& heading) {
  const Words words = words_of(heading.name);
  const auto holds = [&](const char* part) { return heading.name.find(part) != std::string::npos; };
  const bool fitted =
      has_word(words, {"fit", "fitted", "calc", "calcd", "calculated", "sim", "simulated", "simulation", "model",
                       "theory", "theo", "cw", "curie", "residual", "residuals", "smooth", "smoothed", "imag"});
  const bool correction =
      holds("_0") || holds("(0)") ||
      has_word(words, {"dia",  "diam",     "diamag", "diamagnetic", "diamagnetism", "tip",    "pascal",
                       "core", "vv",       "bg",     "bkg",         "background",   "holder", "addenda",
                       "imp",  "impurity", "tail",   "correction",  "lattice",      "lat",    "latt",
                       "ph",   "phonon",   "debye",  "ref",         "reference",    "non",    "nonmagnetic"});
  const bool corrected =
      has_word(words, {"corr", "corrected", "subtracted", "minus"}) || holds("-chi") || holds("-c_") || holds(" - ");
  if (fitted || holds("''") || holds("\"") || (correction && !corrected)) return Origin::computed;
  const auto is_usual = [](const std::string& word) {
    return is_one_of(word, {"chi",     "chim", "chimol", "chit", "chimt",    "xm",    "xmt",  "susceptibility",
                            "m",       "h",    "t",      "mt",   "mol",      "molar", "1",    "inv",
                            "inverse", "exp",  "obs",    "meas", "measured", "data",  "raw",  "dc",
                            "zfc",     "fc",   "c",      "cp",   "p",        "mag",   "spin", "para",
                            "total",   "mu",   "u",      "eff",  "mueff"});
  };
  const bool usual = corrected || heading.conditions.direction.value || std::ranges::all_of(words, is_usual);
  return usual ? Origin::measured : Origin::unclear;
}

}  // namespace lcse::measurements
