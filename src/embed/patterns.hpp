// What the search records of each map: just enough of the bonds' colours, and the labels of some vertices.
//
// A pattern is a few words of bit fields, and each edge or label adds its term to it. Edges that the weights do not
// tell apart form a class, for which only the number of each colour is kept. A plain hexagon is one class, so all its
// maps on four bonds J1 and two bonds J2 share a pattern, in whatever order they meet them.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "graphs/multigraph.hpp"

namespace lcse {

/// Holds any pattern within the limits: 24 colours of 5 bits and 25 labels of 10 and one of 30, each inside a word.
struct Pattern {
  std::array<std::uint64_t, 8> words{};

  friend Pattern operator+(Pattern a, const Pattern& b) {
    for (std::size_t i = 0; i < a.words.size(); ++i) a.words[i] += b.words[i];
    return a;
  }
  friend Pattern operator*(Pattern a, std::uint64_t factor) {
    for (std::uint64_t& word : a.words) word *= factor;
    return a;
  }
  bool operator==(const Pattern&) const = default;
};

using EdgeColours = std::array<std::uint8_t, 33>;  // any result of countr_zero is a valid index

class PatternLayout {
 public:
  struct Field {
    int position = 0;
    int bits = 0;

    [[nodiscard]] Pattern unit() const;
    /// From the word of a pattern that holds the field.
    [[nodiscard]] std::uint32_t read(std::uint64_t word) const {
      return word >> (position % 64) & ((std::uint64_t{1} << bits) - 1);
    }
    [[nodiscard]] std::uint32_t read(const Pattern& pattern) const { return read(pattern.words[position / 64]); }
  };
  /// The colour of one edge, or the numbers of edges with each colour but the first.
  struct Group {
    std::uint32_t edges;
    std::vector<Field> fields;
  };

  /// `classes` are sets of edges. The vertices in `labelled` have labels below `labels`, and those in `with_orbit`
  /// record which of the `orbits` of sites they lie on.
  PatternLayout(const std::vector<std::uint32_t>& classes, int colours, VertexSet labelled, std::uint32_t labels,
                VertexSet with_orbit = 0, std::uint32_t orbits = 1);

  [[nodiscard]] int bits() const { return bits_; }
  [[nodiscard]] VertexSet labelled() const { return labelled_; }
  [[nodiscard]] const std::vector<Group>& groups() const { return groups_; }
  [[nodiscard]] Field site_field(int vertex) const { return site_fields_[vertex]; }
  [[nodiscard]] Pattern edge_term(int edge, int colour) const;
  /// The term of label 1, or nothing for a vertex without a label.
  [[nodiscard]] Pattern label_term(int vertex) const { return label_fields_[vertex].unit(); }

  /// One way to colour the edges that gives the pattern.
  [[nodiscard]] EdgeColours colours(const Pattern& pattern) const;
  [[nodiscard]] std::uint32_t label(const Pattern& pattern, int vertex) const {
    return label_fields_[vertex].read(pattern);
  }

 private:
  Field allocate(std::uint32_t largest);

  int bits_ = 0;
  VertexSet labelled_;
  std::vector<Group> groups_;
  PerVertex<Field> label_fields_{};
  PerVertex<Field> site_fields_{};
};

}  // namespace lcse
