// The parameters of an ALPS lattice: the values that a job gives, over the defaults in the library.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "formats/text/setting.hpp"

namespace lcse {

class AlpsParameters {
 public:
  /// `given` is the job's map of options.
  explicit AlpsParameters(const Setting& given) : given_(given) {}

  /// From now on, takes the defaults from the PARAMETER children of these elements. Earlier ones win.
  void use_defaults_of(const std::vector<const Setting*>& elements);

  /// The text of an element, as expressions between spaces.
  std::vector<double> numbers(const Setting& element);
  /// The size of an extent, or nothing if it grows with the system: if it follows L or a parameter without a value.
  std::optional<int> extent(const Setting& size);
  /// The text of an attribute, or of the parameter that it names.
  std::string word(const Setting& attribute);

  /// The names that the library declares or has asked for so far.
  [[nodiscard]] std::vector<std::string> names() const;

 private:
  struct Value {
    double number = 0;
    bool grows = false;
    std::string unset;  // a parameter that it needs and that has no value
  };

  Value evaluate(const std::string& expression);
  Value parameter(const std::string& name);
  Value resolve(const std::string& name);

  const Setting& given_;
  std::map<std::string, const Setting*> defaults_;
  std::map<std::string, Value> values_;
  std::set<std::string> names_{"L", "W", "H"};
  int depth_ = 0;
};

}  // namespace lcse
