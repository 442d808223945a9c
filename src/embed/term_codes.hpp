// The terms of one order as numbers that add when the terms are multiplied (Kronecker substitution).
//
// A code has one digit for the sum that the term belongs to, and one for the power of each colour but the first, which
// follows from the order. At order 9 with three colours, x0^4 x1^2 x2^3 in sum 1 of 2 has the code
//
//     1 + 2 * (2 + 10 * 3).
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "embed/channels.hpp"
#include "embed/terms.hpp"

namespace lcse {

/// Holds any code within the limits. No digit lies across two words.
struct WideCode {
  std::array<std::uint64_t, 3> words{};

  friend WideCode operator+(const WideCode& a, const WideCode& b) {
    return {{a.words[0] + b.words[0], a.words[1] + b.words[1], a.words[2] + b.words[2]}};
  }
  friend WideCode operator*(const WideCode& a, std::uint64_t factor) {
    return {{a.words[0] * factor, a.words[1] * factor, a.words[2] * factor}};
  }
  bool operator==(const WideCode&) const = default;
};

/// G between the orbits of sites i and j is sum number i * columns + j, and the free energy is the last sum.
class TermCodes {
 public:
  TermCodes(int colours, int order, const Channels& channels, std::uint32_t orbits);

  [[nodiscard]] const std::vector<WideCode>& colours() const { return colours_; }
  [[nodiscard]] std::uint32_t columns() const { return columns_; }
  [[nodiscard]] std::uint32_t free_energy() const { return rows_ * columns_; }

  [[nodiscard]] bool fit_one_word() const { return last_word_ == 0; }
  /// How many codes there are, if they fit one word.
  [[nodiscard]] std::uint64_t count() const { return count_; }

  [[nodiscard]] Term term(WideCode code) const;

 private:
  int order_;
  Channels channels_;
  std::uint32_t rows_;
  std::uint32_t columns_;
  std::uint64_t count_;  // of the values of the last word
  std::size_t last_word_ = 0;
  std::vector<WideCode> colours_{WideCode{}};
};

}  // namespace lcse
