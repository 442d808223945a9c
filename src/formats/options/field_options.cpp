#include "formats/options/field_options.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>
#include <set>

#include "formats/text/physical_unit.hpp"

namespace lcse {
namespace {

/// A number or a range, and the fraction of a tesla that its unit stands for; 0 if it has none.
struct FieldItem {
  std::string numbers;
  double tesla = 0;
};

/// "0:9:0.5T" or "0T:9T:0.5T"
FieldItem split_off_unit(const std::string& text) {
  FieldItem item;
  std::vector<std::string> parts = split_at(text, ':');
  for (std::string& part : parts) {
    const std::size_t length = part.find_last_of("0123456789.)") + 1;
    if (const double tesla = size_of_unit(part.substr(length), dimensions::field).value_or(0) / 1e4; tesla != 0) {
      if (item.tesla != 0 && item.tesla != tesla) refuse_option("field", fmt::format("give '{}' one unit", text));
      item.tesla = tesla;
      part.resize(length);
    } else if (!part.empty() && std::isalpha(static_cast<unsigned char>(part.back())) != 0 && !part.ends_with("pi")) {
      refuse_option(
          "field",
          fmt::format("cannot read '{}'; write a number in the unit of the couplings, or one with T, mT, Oe or kOe",
                      part));
    }
  }
  item.numbers = fmt::to_string(fmt::join(parts, ":"));
  return item;
}

/// In 1,3,9T the one unit serves all.
void read_field_list(const std::vector<std::string>& texts, EvalRequest& request) {
  std::vector<FieldItem> items(texts.size());
  std::ranges::transform(texts, items.begin(), split_off_unit);
  std::set<double> units;
  for (const FieldItem& item : items) {
    if (item.tesla != 0) units.insert(item.tesla);
  }
  request.in_tesla = !units.empty();
  for (const FieldItem& item : items) {
    for (const double value : parse_sequence("field", item.numbers)) {
      if (item.tesla == 0 && units.size() > 1 && value != 0) {
        refuse_option("field", fmt::format("the others differ in their units, so give '{}' one too", item.numbers));
      }
      request.fields.push_back(value * (item.tesla != 0 ? item.tesla : request.in_tesla ? *units.begin() : 1));
    }
  }
}

}  // namespace

void read_fields(const OptionValues& values, const Results& results, EvalRequest& request) {
  read_field_list(list_option(values, "field"), request);
  if (request.fields.empty()) {
    if (request.mean_field != 0 && powers_of_moment(request.quantity) == 0) {
      refuse_option("mean-field", "in zero field it changes only the susceptibility; add --field, or leave it out");
    }
    if (request.quantity == Quantity::magnetisation || values.count("field") != 0) {
      refuse_option("field", "give the field, as in --field 0.5, or --field 0:9:0.5T --g 2.1");
    }
    return;
  }
  const bool is_zero = request.fields == Vector{0} && request.quantity != Quantity::magnetisation;
  const bool needs_tensor = request.quantity == Quantity::susceptibility &&
                            (results.susceptibility || results.clusters) &&
                            (request.whole_tensor || !request.axes.empty());
  if (is_zero && (!results.field || needs_tensor || request.ground_state || !depends_on_field(request.quantity))) {
    request.fields.clear();
    request.molar = request.molar || (request.in_tesla && results.model.has_g());
    request.in_tesla = false;
    return;
  }
  if (!depends_on_field(request.quantity)) {
    refuse_option("field", "it serves magnetisation, susceptibility, specific_heat, energy, entropy and free_energy");
  }
  if (request.ground_state) refuse_option("ground-state", "it serves zero field only; leave out --field");
  if (request.in_tesla && !request.g && !results.model.has_g()) {
    refuse_option("field", "a field in tesla needs the g factor; add --g, as in --g 2");
  }
  if (request.whole_tensor) refuse_option("tensor", "it serves zero field only; leave out --field");
}

}  // namespace lcse
