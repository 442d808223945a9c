// What the layouts of the model and of the series share. Whatever decodes throws std::logic_error for a damaged file.
#pragma once

#include <functional>
#include <stdexcept>

#include "model/lattice.hpp"
#include "store/dataset.hpp"

namespace lcse {

inline Rational parse_rational(const std::string& text) {
  Rational value(text, 10);
  if (value.get_den() == 0) throw std::invalid_argument("a denominator is zero");
  return value;
}

template <class Items, class TextOf>
Dataset texts_of(const Items& items, const TextOf& text_of) {
  std::vector<std::string> texts;
  texts.reserve(items.size());
  for (const auto& item : items) texts.push_back(std::invoke(text_of, item));
  return Dataset::of_texts(texts);
}

inline int checked_index(int index, std::size_t size) {
  if (index < 0 || static_cast<std::size_t>(index) >= size) throw std::out_of_range("an index is out of range");
  return index;
}

/// Stores the sites and cells of bonds or correlators.
template <class Pair>
void encode_pairs(Datasets& datasets, const std::string& group, const std::vector<Pair>& pairs, int dimension) {
  std::vector<int> from;
  std::vector<int> to;
  std::vector<Cell> cells;
  for (const Pair& pair : pairs) {
    from.push_back(pair.from);
    to.push_back(pair.to);
    cells.push_back(pair.cell);
  }
  datasets[group + "from"] = Dataset::of_numbers(from);
  datasets[group + "to"] = Dataset::of_numbers(to);
  datasets[group + "cell"] = Dataset::of_rows(cells, dimension);
}

template <class Pair>
std::vector<Pair> decode_pairs(const Datasets& datasets, const std::string& group, std::size_t sites) {
  const std::vector<int> from = datasets.at(group + "from").numbers<int>();
  const std::vector<int> to = datasets.at(group + "to").numbers<int>();
  const std::vector<Cell> cells = datasets.at(group + "cell").rows<int>();
  std::vector<Pair> pairs(from.size());
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    pairs[i].from = checked_index(from[i], sites);
    pairs[i].to = checked_index(to.at(i), sites);
    pairs[i].cell = cells.at(i);
  }
  return pairs;
}

}  // namespace lcse
