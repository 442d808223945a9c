#include "formats/lattice/space_group.hpp"

#include <algorithm>
#include <boost/algorithm/string.hpp>
#include <cctype>
#include <charconv>
#include <cmath>
#include <gemmi/symmetry.hpp>
#include <set>
#include <string_view>

#include "formats/text/input.hpp"
#include "support/error.hpp"

namespace lcse {
namespace {

constexpr std::int64_t whole_cell = SpaceGroupOperation::denominator;

/// One coordinate of an operation, without spaces and in lower case.
class CoordinateParser {
 public:
  explicit CoordinateParser(std::string_view text) : rest_(text) {}

  /// The factors of x, y and z, and the shift.
  std::array<std::int64_t, 4> whole() {
    std::array<double, 4> sums{};
    for (bool first = true; first || !rest_.empty(); first = false) {
      double factor = take('-') ? -1 : 1;
      if (factor > 0 && !take('+') && !first) throw InputError("a sign is missing");
      const bool has_number =
          !rest_.empty() && (rest_.front() == '.' || std::isdigit(static_cast<unsigned char>(rest_.front())) != 0);
      if (has_number) factor *= number();
      if (take('/')) factor /= number();
      const bool times = take('*');
      const std::size_t axis = rest_.empty() ? std::string_view::npos : std::string_view("xyzabc").find(rest_.front());
      if (axis == std::string_view::npos && (times || !has_number)) throw InputError("x, y or z is missing");
      if (axis != std::string_view::npos) rest_.remove_prefix(1);
      if (take('/')) factor /= number();
      sums[axis == std::string_view::npos ? 3 : axis % 3] += factor;
    }
    return {exact(sums[0]), exact(sums[1]), exact(sums[2]), exact(sums[3])};
  }

 private:
  bool take(char symbol) {
    if (!rest_.starts_with(symbol)) return false;
    rest_.remove_prefix(1);
    return true;
  }

  double number() {
    double value = 0;
    const auto [end, error] =
        std::from_chars(rest_.data(), rest_.data() + rest_.size(), value, std::chars_format::fixed);
    if (error != std::errc()) throw InputError("a number is missing");
    rest_.remove_prefix(end - rest_.data());
    return value;
  }

  /// Decimals such as 0.333 stand for the nearest multiple of 1/24.
  static std::int64_t exact(double value) {
    if (!(std::abs(value) < 42)) throw InputError("a number is too large");
    for (int parts = 1; parts <= 48; ++parts) {
      if (whole_cell % parts == 0 && std::abs(std::remainder(value * parts, 1.0)) < 1e-9)
        return std::llround(value * whole_cell);
    }
    if (std::abs(std::remainder(value * 24, 1.0)) >= 0.1) throw InputError("a shift must be a simple fraction");
    return std::llround(value * 24) * (whole_cell / 24);
  }

  std::string_view rest_;
};

GroupSetting setting_of(const gemmi::GroupOps& group, const gemmi::SpaceGroup* known) {
  GroupSetting setting{known != nullptr ? known->xhm() : "", known != nullptr ? known->number : 0, {}};
  for (gemmi::Op op : group) {
    op.wrap();
    SpaceGroupOperation& operation = setting.operations.emplace_back();
    for (int i = 0; i < 3; ++i) {
      operation.shift[i] = op.tran[i] * (whole_cell / gemmi::Op::DEN);
      for (int j = 0; j < 3; ++j) operation.rotation[i][j] = op.rot[i][j] * (whole_cell / gemmi::Op::DEN);
    }
  }
  return setting;
}

template <class Wanted>
std::vector<GroupSetting> tabulated_settings(const Wanted& wanted) {
  std::vector<GroupSetting> settings;
  for (const gemmi::SpaceGroup& group : gemmi::spacegroup_tables::main) {
    if (wanted(group)) settings.push_back(setting_of(group.operations(), &group));
  }
  return settings;
}

/// Takes the choice of origin or axes off the end of a compact symbol: '1', '2', 'H', 'R' or 0.
char take_choice(std::string& symbol) {
  static const std::vector<std::pair<std::string, char>> endings{
      {":1", '1'}, {":2", '2'}, {":h", 'H'}, {":r", 'R'}, {"originchoice1", '1'}, {"originchoice2", '2'},
      {"o1", '1'}, {"o2", '2'}, {"s", '1'},  {"z", '2'},  {"hexagonalaxes", 'H'}, {"rhombohedralaxes", 'R'},
      {"h", 'H'},  {"r", 'R'}};
  const std::pair<std::string, char>* longest = nullptr;
  for (const auto& ending : endings) {
    const bool fits = symbol.size() > ending.first.size() + 1 && symbol.ends_with(ending.first);
    if (fits && (longest == nullptr || ending.first.size() > longest->first.size())) longest = &ending;
  }
  if (longest == nullptr) return 0;
  symbol.resize(symbol.size() - longest->first.size());
  return longest->second;
}

/// Drops the axes before the slashes of a full symbol, from position `start` on: p21/n21/m21/a becomes pnma.
std::string without_axes(std::string symbol, std::size_t start) {
  for (std::size_t slash = symbol.find('/', start); slash != std::string::npos; slash = symbol.find('/', start)) {
    const std::string_view before(symbol.data(), slash);
    const auto screws = {"21", "41", "42", "43", "63"};
    const bool screw = std::ranges::any_of(screws, [&](const char* axis) { return before.ends_with(axis); });
    const std::size_t length = std::min<std::size_t>(screw ? 2 : 1, slash);
    symbol.erase(slash - length, length + 1);
  }
  return symbol;
}

/// Before 1983 the cubic groups with a centre of inversion had no bar: Fm3m, Ia3d.
std::string with_cubic_bar(std::string symbol) {
  if (symbol.size() > 2 && symbol[2] == '3' && std::isalpha(static_cast<unsigned char>(symbol[1])) != 0)
    symbol.insert(2, "-");
  return symbol;
}

const gemmi::SpaceGroup* group_of_compact_symbol(const std::string& symbol) {
  if (const gemmi::SpaceGroup* group = gemmi::find_spacegroup_by_name(symbol)) return group;
  for (const std::string& shorter : {without_axes(symbol, symbol.find('/') + 1), without_axes(symbol, 0)}) {
    const gemmi::SpaceGroup* group = gemmi::find_spacegroup_by_name(with_cubic_bar(shorter));
    if (group != nullptr && group->operations().is_centrosymmetric()) return group;
  }
  return nullptr;
}

}  // namespace

SpaceGroupOperation parse_operation(const std::string& text) {
  if (text.size() > limits::name_bytes) throw InputError("it is too long");
  std::vector<std::string> parts;
  std::string compact = boost::to_lower_copy(text);
  std::erase_if(compact, boost::is_any_of(" \t\r\n_"));
  const bool in_superspace = compact.find("x4") != std::string::npos;
  for (const auto& [numbered, plain] : {std::pair("x1", "x"), std::pair("x2", "y"), std::pair("x3", "z")}) {
    boost::replace_all(compact, numbered, plain);
  }
  boost::split(parts, compact, boost::is_any_of(","));
  if (in_superspace && parts.size() > 3) parts.resize(3);
  if (parts.size() == 4 && (parts[3] == "+1" || parts[3] == "-1" || parts[3] == "1")) parts.pop_back();
  if (parts.size() != 3) throw InputError("it needs three coordinates");
  SpaceGroupOperation operation;
  for (int i = 0; i < 3; ++i) {
    const std::array<std::int64_t, 4> row = CoordinateParser(parts[i]).whole();
    operation.rotation[i] = {row[0], row[1], row[2]};
    operation.shift[i] = (row[3] % whole_cell + whole_cell) % whole_cell;
  }
  return operation;
}

int tabulated_number(const Operations& operations) {
  const std::set<SpaceGroupOperation> given(operations.begin(), operations.end());
  for (const gemmi::SpaceGroup& group : gemmi::spacegroup_tables::main) {
    const gemmi::GroupOps tabulated = group.operations();
    if (tabulated.order() != std::ssize(given)) continue;
    const auto is_given = [&](const SpaceGroupOperation& operation) { return given.contains(operation); };
    if (std::ranges::all_of(setting_of(tabulated, &group).operations, is_given)) return group.number;
  }
  return 0;
}

std::vector<GroupSetting> settings_of_hall_symbol(std::string symbol) {
  std::ranges::replace(symbol, ';', ' ');
  // gemmi multiplies the numbers of a change of basis unchecked.
  const auto digits = [](char a, char b, char c) { return boost::all(std::string{a, b, c}, boost::is_digit()); };
  for (std::size_t i = 2; i < symbol.size(); ++i) {
    if (i >= limits::name_bytes || digits(symbol[i - 2], symbol[i - 1], symbol[i])) return {};
  }
  try {
    const gemmi::GroupOps group = gemmi::symops_from_hall(symbol.c_str());
    return {setting_of(group, gemmi::find_spacegroup_by_ops(group))};
  } catch (const std::exception&) {
    return {};
  }
}

std::vector<GroupSetting> settings_of_symbol(const std::string& symbol) {
  std::string compact = boost::to_lower_copy(symbol.substr(0, limits::name_bytes));
  std::erase_if(compact, boost::is_any_of(" \t_~(){}"));
  const char choice = take_choice(compact);
  const gemmi::SpaceGroup* found =
      compact.size() < 2 && !boost::all(compact, boost::is_digit()) ? nullptr : group_of_compact_symbol(compact);
  if (found == nullptr) return {};
  return tabulated_settings([&](const gemmi::SpaceGroup& group) {
    return std::string_view(group.hm) == found->hm && (choice == 0 || group.ext == choice);
  });
}

std::vector<GroupSetting> settings_of_number(int number) {
  return tabulated_settings([&](const gemmi::SpaceGroup& group) { return group.number == number; });
}

}  // namespace lcse
