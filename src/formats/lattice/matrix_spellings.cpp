#include "formats/lattice/matrix_spellings.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "formats/lattice/linear_form.hpp"
#include "formats/text/input.hpp"
#include "formats/text/yaml.hpp"
#include "model/terms.hpp"

namespace lcse {
namespace {

class MatrixReader {
 public:
  using FormReader = LinearForm (*)(const Setting&, std::vector<std::string>&);

  MatrixReader(FormReader read_form, std::vector<std::string>& names) : read_form_(read_form), names_(names) {}

  /// `keys` are the short spellings that make sense here, and `single` is the one that a lone value stands for.
  Matrix read(const Setting& setting, std::vector<std::string> keys, const std::string& single) {
    if (setting.is_map()) {
      for (int entry = 0; entry < 9; ++entry) keys.push_back(entry_name(entry / 3, entry % 3));
      setting.allow_keys(keys);
      for (const Setting& entry : setting.children) add_spelling(entry.key, entry);
    } else if (setting.kind == Setting::Kind::list) {
      add_rows(setting);
    } else {
      add_spelling(single, setting);
    }
    return matrix_;
  }

 private:
  static std::span<const Setting> values_of(const Setting& list, std::size_t count, const char* example) {
    if (list.items().size() != count) {
      list.fail(fmt::format("{} needs {} values, as in {}", in_quotes(list.key), count, example));
    }
    return list.items();
  }

  void add(int row, int column, const Setting& value, int sign = 1) {
    add_form(matrix_[row][column], Surd{sign}, read_form_(value, names_));
  }

  void add_rows(const Setting& list) {
    const auto rows = values_of(list, 3, "[a, b, c] for the diagonal, or three such rows");
    for (int row = 0; row < 3; ++row) {
      if (rows[0].kind != Setting::Kind::list) {
        add(row, row, rows[row]);
        continue;
      }
      const auto entries = values_of(rows[row], 3, "[J, 0, 0] for each row");
      for (int column = 0; column < 3; ++column) add(row, column, entries[column]);
    }
  }

  void add_spelling(const std::string& key, const Setting& value) {
    if (key == "isotropic") {
      for (int axis = 0; axis < 3; ++axis) add(axis, axis, value);
    } else if (key == "xxz") {
      const auto values = values_of(value, 2, "[Jxy, Jz]");
      for (int axis = 0; axis < 3; ++axis) add(axis, axis, values[axis / 2]);
    } else if (key == "dm") {
      const auto values = values_of(value, 3, "[0, 0, Dz]");
      for (int axis = 0; axis < 3; ++axis) {
        add((axis + 1) % 3, (axis + 2) % 3, values[axis]);
        add((axis + 2) % 3, (axis + 1) % 3, values[axis], -1);
      }
    } else if (key == "D") {
      add(2, 2, value);
    } else if (key == "E") {
      add(0, 0, value);
      add(1, 1, value, -1);
    } else {
      add(key[0] - 'x', key[1] - 'x', value);
    }
  }

  FormReader read_form_;
  std::vector<std::string>& names_;
  Matrix matrix_;
};

StevensTerms read_stevens_map(const Setting& map, const std::vector<Stevens>& operators, const std::string& example,
                              std::vector<std::string>& couplings) {
  if (!map.is_map()) map.fail(fmt::format("{} needs entries like {}", in_quotes(map.key), example));
  std::vector<std::string> keys(operators.size());
  std::ranges::transform(operators, keys.begin(), &Stevens::key);
  map.allow_keys(keys);
  StevensTerms terms;
  for (const Stevens which : operators) {
    const Setting* entry = map.find(which.key());
    if (entry == nullptr) continue;
    if (which.q < 0 && which.rank > 1 && entry->text() == entry->key) {
      entry->fail(fmt::format("a name cannot hold a minus sign; write {}: B{}m{}", entry->key, which.rank, -which.q));
    }
    if (LinearForm form = read_coupling_form(*entry, couplings); !form.empty()) terms[which] = std::move(form);
  }
  return terms;
}

/// Adds "key: form" to the entries of a map, unless the form is 0.
void add_yaml_entry(std::string& text, const std::string& key, const LinearForm& form,
                    const std::vector<std::string>& names) {
  if (form.empty()) return;
  const std::string value = to_text(form, names);
  // yaml_scalar would also quote whatever starts like a number.
  const bool bare =
      value.find_first_of("?:[]{}<#&!|>'\"%@`~") == std::string::npos && value.find_first_of("0123456789-") == 0;
  text += fmt::format("{}{}: {}", text.empty() ? "" : ", ", key, bare ? value : yaml_scalar(value));
}

}  // namespace

Matrix read_exchange_matrix(const Setting& setting, std::vector<std::string>& couplings) {
  return MatrixReader(read_coupling_form, couplings).read(setting, {"isotropic", "xxz", "dm"}, "isotropic");
}

Matrix read_single_ion_matrix(const Setting& setting, std::vector<std::string>& couplings) {
  Matrix matrix = MatrixReader(read_coupling_form, couplings).read(setting, {"D", "E"}, "D");
  if (matrix != transposed(matrix)) {
    setting.fail(
        "a single-ion matrix must be symmetric, or H is not Hermitian; give xy and yx the same value, and so on");
  }
  return matrix;
}

Matrix read_g_matrix(const Setting& setting, std::vector<std::string>& g_names) {
  return MatrixReader(read_linear_form, g_names).read(setting, {"isotropic", "xxz"}, "isotropic");
}

StevensTerms read_linear_term(const Setting& setting, std::vector<std::string>& couplings) {
  Setting map = setting;
  if (setting.kind == Setting::Kind::list && setting.children.size() == 3) {
    map.kind = Setting::Kind::map;
    for (int axis = 0; axis < 3; ++axis) map.children[axis].key = Stevens::along(axis).key();
  }
  return read_stevens_map(map, linear_operators(), "{x: -Delta}", couplings);
}

StevensTerms read_crystal_field(const Setting& setting, std::vector<std::string>& couplings) {
  return read_stevens_map(setting, crystal_field_operators(), "{B20: B20, B40: B40, B4-3: B4m3}", couplings);
}

std::string matrix_yaml(const Matrix& matrix, const std::vector<std::string>& names) {
  std::string text;
  for (int entry = 0; entry < 9; ++entry)
    add_yaml_entry(text, entry_name(entry / 3, entry % 3), matrix[entry / 3][entry % 3], names);
  return "{" + text + "}";
}

std::string stevens_yaml(const StevensTerms& terms, const std::vector<std::string>& names) {
  std::string text;
  for (const std::vector<Stevens>& operators : {linear_operators(), crystal_field_operators()}) {
    for (const Stevens which : operators) {
      if (terms.contains(which)) add_yaml_entry(text, which.key(), terms.at(which), names);
    }
  }
  return "{" + text + "}";
}

}  // namespace lcse
