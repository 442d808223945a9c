// A value in a YAML or XML file or on the command line. It knows its place, and its accessors throw InputError naming
// it.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "support/error.hpp"

namespace lcse {

struct Setting {
  enum class Kind : std::uint8_t { empty, scalar, list, map };

  Kind kind = Kind::empty;
  std::string key;  ///< in a map; the items of a list have the list's
  std::string scalar;
  std::vector<Setting> children;
  std::shared_ptr<const std::string> file;  ///< none on the command line
  int line = 0;

  static Setting from_text(std::string key, std::string text);

  [[nodiscard]] bool is_empty() const { return kind == Kind::empty; }
  [[nodiscard]] bool is_map() const { return kind == Kind::map; }
  [[nodiscard]] bool is_scalar() const { return kind == Kind::scalar; }

  [[noreturn]] void fail(const std::string& message) const;
  /// Runs `action`, and adds this place to any InputError from it.
  template <class Action>
  auto blame(const Action& action) const {
    try {
      return action();
    } catch (const InputError& error) {
      fail(error.what());
    }
  }

  [[nodiscard]] const std::string& text() const;
  [[nodiscard]] int integer(int least, int most) const;
  /// A number, or arithmetic such as sqrt(3)/2.
  [[nodiscard]] double number() const;
  /// The items of a list. Any other value counts as a list of one, and no value as an empty list.
  [[nodiscard]] std::span<const Setting> items() const;
  /// The entries of a map. `example` shows one, for the message if this is something else.
  [[nodiscard]] const std::vector<Setting>& entries(const std::string& example) const;

  /// Refuses anything but a map whose keys are among `keys`.
  void allow_keys(const std::vector<std::string>& keys) const;
  [[nodiscard]] const Setting* find(const std::string& name) const;
  /// Every entry of that name: XML repeats them.
  [[nodiscard]] std::vector<const Setting*> all(const std::string& name) const;
  /// How the user would add an entry to this map: 'name: value' in a file, --name value on the command line.
  [[nodiscard]] std::string spelled(const std::string& name, const std::string& value) const;
  /// The entry of that name. `example` shows a value for it, for the message if it is missing.
  [[nodiscard]] const Setting& require(const std::string& name, const std::string& example) const;
};

}  // namespace lcse
