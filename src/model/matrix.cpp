#include "model/matrix.hpp"

#include <numbers>
#include "support/invariant.hpp"

namespace lcse {
namespace {

/// Adds factor * words to a sum in text, where `words` may be empty.
void append_multiple(std::string& text, const Rational& factor, const std::string& words) {
  if (factor == 0) return;
  text += text.empty() ? (factor < 0 ? "-" : "") : (factor < 0 ? " - " : " + ");
  const Rational size = abs(factor);
  if (size != 1 || words.empty()) text += size.get_str() + (words.empty() ? "" : "*");
  text += words;
}

}  // namespace

double Surd::value() const { return rational.get_d() + root3.get_d() * std::numbers::sqrt3; }

void add_multiple(LinearForm& form, int name, const Surd& factor) {
  Surd& sum = form[name];
  sum = sum + factor;
  if (sum.is_zero()) form.erase(name);
}

double value_of(const LinearForm& form, std::span<const double> values) {
  double sum = 0;
  for (const auto& [name, factor] : form) {
    ensure(name < std::ssize(values), "every name in a matrix has a value");
    sum += factor.value() * (name == no_name ? 1 : values[name]);
  }
  return sum;
}

Matrix isotropic_matrix(const LinearForm& form) {
  Matrix matrix;
  for (int axis = 0; axis < 3; ++axis) matrix[axis][axis] = form;
  return matrix;
}

Matrix transposed(const Matrix& matrix) {
  Matrix result;
  for (int row = 0; row < 3; ++row) {
    for (int column = 0; column < 3; ++column) result[row][column] = matrix[column][row];
  }
  return result;
}

bool is_isotropic(const Matrix& matrix) { return matrix == isotropic_matrix(matrix[0][0]); }

bool is_axial(const Matrix& matrix) {
  LinearForm symmetric = matrix[0][1];
  for (const auto& [name, factor] : matrix[1][0]) add_multiple(symmetric, name, factor);
  return matrix[0][0] == matrix[1][1] && symmetric.empty() && matrix[0][2].empty() && matrix[2][0].empty() &&
         matrix[1][2].empty() && matrix[2][1].empty();
}

std::string entry_name(int row, int column) { return {"xyz"[row], "xyz"[column]}; }

std::string to_text(const LinearForm& form, const std::vector<std::string>& names) {
  std::map<std::string, Surd> by_name;
  for (const auto& [name, factor] : form) by_name[name == no_name ? "" : names.at(name)] = factor;
  std::string text;
  for (const auto& [name, factor] : by_name) {
    append_multiple(text, factor.rational, name);
    append_multiple(text, factor.root3, name.empty() ? "sqrt(3)" : "sqrt(3)*" + name);
  }
  return text.empty() ? "0" : text;
}

std::string to_text(const Matrix& matrix, const std::vector<std::string>& names) {
  std::string text;
  for (int row = 0; row < 3; ++row) {
    for (int column = 0; column < 3; ++column) {
      if (matrix[row][column].empty()) continue;
      text += (text.empty() ? "" : ", ") + entry_name(row, column) + ": " + to_text(matrix[row][column], names);
    }
  }
  return "{" + text + "}";
}

}  // namespace lcse
