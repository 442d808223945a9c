#include "run/sums.hpp"

#include <cstring>
#include <utility>

namespace lcse {

void Sums::add_to(Integer Total::*part, std::string_view log) {
  while (!log.empty()) {
    Table::Row row = Table::take_row(log);
    std::size_t number = totals_.size();
    if (const std::optional<std::string_view> known = keys_.find(row.key)) {
      std::memcpy(&number, known->data(), sizeof(number));
    } else {
      keys_.insert(row.key, {reinterpret_cast<const char*>(&number), sizeof(number)});
      totals_.emplace_back();
    }
    totals_[number].*part += Integer::take_from(row.value);
  }
}

std::string Sums::take_unsaved() {
  std::string log;
  std::string value;
  for (std::size_t number = 0; number < totals_.size(); ++number) {
    Total& total = totals_[number];
    if (total.unsaved.is_zero() && number < saved_keys_) continue;
    value.clear();
    total.unsaved.append_to(value);
    Table::append_row(log, {keys_[number].key, value});
    total.saved += std::exchange(total.unsaved, {});
  }
  saved_keys_ = totals_.size();
  return log;
}

void Sums::write_totals(Table& table) const {
  std::string_view keys = keys_.log();
  std::string value;
  std::string row;
  for (const Total& parts : totals_) {
    Integer total = parts.unsaved;
    total += parts.saved;
    value.clear();
    total.append_to(value);
    row.clear();
    Table::append_row(row, {Table::take_row(keys).key, value});
    table.append_log(row);
  }
}

}  // namespace lcse
