#include "routes/anisotropy/weight_rows.hpp"

#include <algorithm>
#include <iterator>

#include "support/error.hpp"
#include "support/invariant.hpp"
#include "support/varint.hpp"

namespace lcse {
namespace {

constexpr std::size_t first_sigma_list = 2;
constexpr int same_monomial = 128;

/// Appends `count` lists, each with `rows` rows of the matrix. A term is a byte for its row within the list, one for
/// its column, its monomial unless the first byte says that it repeats, and its value.
void append_lists(std::string& bytes, const WeightMatrix& terms, int count, int rows, const BondMonomials& monomials) {
  std::vector<std::uint64_t> sorted(terms.size());
  for (std::size_t index = 0; index < terms.size(); ++index)
    sorted[index] = std::uint64_t{terms[index].monomial} << 32 | index;
  std::ranges::sort(sorted);
  std::vector<std::string> lists(count);
  std::vector<std::optional<std::uint32_t>> last(count);
  for (const std::uint64_t place : sorted) {
    const WeightTerm& term = terms[static_cast<std::uint32_t>(place)];
    std::string& list = lists[term.row / rows];
    const bool repeats = std::exchange(last[term.row / rows], term.monomial) == term.monomial;
    list += static_cast<char>(term.row % rows + (repeats ? same_monomial : 0));
    list += static_cast<char>(term.column);
    if (!repeats) monomials.append_to(list, term.monomial);
    term.value.append_to(list);
  }
  for (const std::string& list : lists) {
    write_varint(std::back_inserter(bytes), list.size());
    bytes += list;
  }
}

[[noreturn]] void refuse_weights() { throw Error("the stored weights of a graph are malformed"); }

}  // namespace

const char* name_of(SigmaDetail detail) { return detail ? name_of(*detail) : "free_energy"; }

VertexSums::VertexSums(const ColouredGraph& coloured, bool summed) : by_type(summed) {
  for (int vertex = 0; vertex < coloured.graph.vertices; ++vertex) {
    first[vertex] =
        by_type ? std::ranges::find(coloured.types, coloured.types[vertex]) - coloured.types.begin() : vertex;
  }
}

std::string GraphWeights::encode(const ColouredGraph& coloured, SigmaDetail detail, const BondMonomials& monomials,
                                 MatrixSum& scratch) const {
  const int vertices = coloured.graph.vertices;
  std::string bytes;
  for (const WeightMatrix* terms : {&cumulant, &moment}) append_lists(bytes, *terms, 1, 1, monomials);
  if (detail == Detail::total) append_lists(bytes, sigma, 1, 3 * vertices, monomials);
  if (detail < Detail::rows) return bytes;
  const VertexSums by_type(coloured, true);
  for (const WeightMatrix* terms : {&sigma, &susceptibility}) {
    for (const WeightTerm& term : *terms) scratch.add(term.row, by_type(term.column), term, 1);
    append_lists(bytes, scratch.take(), vertices, 3, monomials);
  }
  if (detail == Detail::rows) return bytes;
  for (const WeightMatrix* terms : {&sigma, &susceptibility}) append_lists(bytes, *terms, vertices, 3, monomials);
  return bytes;
}

StoredWeights::StoredWeights(std::string_view row, const PlacedGraph& form, const SpinRotation& rotation,
                             BondMonomials& monomials)
    : monomials_(monomials),
      vertices_(form.coloured.graph.vertices),
      numbers_(form.orbits),
      types_(form.coloured.types),
      row_(row) {
  for (int axis = 0; axis < 3; ++axis) {
    axes_[rotation.axes[axis]] = axis;
    signs_[rotation.axes[axis]] = rotation.signs[axis];
  }
  while (!row.empty()) {
    if (lists_ == starts_.size()) refuse_weights();
    starts_[lists_++] = row_.size() - row.size();
    const std::uint64_t length = take_varint(row).value_or(UINT64_MAX);
    if (length > row.size()) refuse_weights();
    row.remove_prefix(length);
  }
}

[[gnu::flatten]] void StoredWeights::read(std::size_t list, std::optional<int> first_row, WeightMatrix& terms) const {
  ensure(list < lists_, "an earlier step has computed the weights in enough detail");
  std::string_view bytes = row_.substr(starts_[list]);
  const std::uint64_t length = take_varint(bytes).value_or(0);
  std::uint32_t monomial = 0;
  for (bytes = bytes.substr(0, length); !bytes.empty();) {
    if (bytes.size() < 3) refuse_weights();
    const int code = static_cast<unsigned char>(bytes[0]);
    const int row = first_row.value_or(0) + code % same_monomial;
    const int column = static_cast<unsigned char>(bytes[1]);
    if (std::max(row, column) >= 3 * vertices_) refuse_weights();
    bytes.remove_prefix(2);
    if (code < same_monomial) monomial = monomials_.take_from(bytes);
    WeightTerm term{monomial, 0, 0, Integer::take_from(bytes)};
    if (first_row) {
      term.row = 3 * numbers_[row / 3] + axes_[row % 3];
      term.column = 3 * numbers_[column / 3] + axes_[column % 3];
      if (signs_[row % 3] != signs_[column % 3]) term.value = term.value * -1;
    }
    for (const WeightTerm& other : factor_.value_or(WeightTerms())) {
      terms.push_back({other.monomial, term.row, term.column, term.value * other.value});
    }
    if (!factor_) terms.push_back(std::move(term));
  }
}

void StoredWeights::rows(Kind kind, int vertex, bool by_type, WeightMatrix& terms) const {
  const auto stored = static_cast<int>(std::ranges::find(numbers_, vertex) - numbers_.begin());
  const int section = (by_type ? 0 : 2) + (kind == Kind::sigma ? 0 : 1);
  read(first_sigma_list + static_cast<std::size_t>(section * vertices_ + stored), 3 * stored, terms);
}

// With R for the rows summed by type and T for their total, the matrix R + R^T - T has the row sums R.
WeightMatrix StoredWeights::sigma(Detail detail) const {
  WeightMatrix terms;
  if (lists_ == first_sigma_list + 1 && detail == Detail::total) {
    read(first_sigma_list, 0, terms);
    return terms;
  }
  for (int vertex = 0; vertex < vertices_; ++vertex) {
    const int first_of_type = numbers_[std::ranges::find(types_, types_[vertex]) - types_.begin()];
    const std::size_t begin = terms.size();
    rows(Kind::sigma, numbers_[vertex], detail != Detail::matrix, terms);
    for (std::size_t index = begin, end = terms.size(); detail != Detail::matrix && index < end; ++index) {
      const WeightTerm term = terms[index];
      const auto summed_row = static_cast<std::uint16_t>(3 * first_of_type + term.row % 3);
      if (detail == Detail::total) {
        terms[index].row = summed_row;
      } else {
        terms.push_back({term.monomial, term.column, term.row, term.value});
        terms.push_back({term.monomial, summed_row, term.column, term.value * -1});
      }
    }
  }
  return terms;
}

}  // namespace lcse
