// Several polynomials in the couplings that are summed at once, each known by the number of its channel. Monomials are
// numbered too, so that the inner loops only index arrays.
#pragma once

#include <span>
#include <vector>

#include "embed/terms.hpp"
#include "support/flat_map.hpp"

namespace lcse {

/// Numbers the monomials in the colours as they turn up. Number 0 is the constant.
class Monomials {
 public:
  explicit Monomials(int colours) : colours_(colours), products_(colours) {}

  std::uint32_t times(std::uint32_t monomial, int colour) {
    const std::uint32_t product = products_[std::size_t{monomial} * colours_ + colour];
    return product != 0 ? product : new_product(monomial, colour);
  }
  std::uint32_t product(std::uint32_t a, std::uint32_t b) {
    for (; b != 0; b = origins_[b].monomial) a = times(a, origins_[b].colour);
    return a;
  }
  [[nodiscard]] const Term& operator[](std::uint32_t monomial) const { return terms_[monomial]; }

 private:
  struct Origin {
    std::uint32_t monomial;
    int colour;
  };

  std::uint32_t new_product(std::uint32_t monomial, int colour);

  int colours_;
  std::vector<Term> terms_{Term{}};
  std::vector<Origin> origins_{{0, 0}};  // the product that first gave each
  FlatMap<Term, std::uint32_t> index_;
  std::vector<std::uint32_t> products_;  // by monomial and colour; 0 if not known yet
};

class Tally {
 public:
  static constexpr std::uint32_t any_channels = -1;

  /// With few channels, the sums of a monomial lie side by side. Otherwise they are hashed two at a time.
  explicit Tally(std::uint32_t channels) : width_(channels <= widest ? channels : 0) {}

  /// Adds each weight, times the factor, to the sum of its channel.
  void add(std::uint32_t monomial, const std::uint32_t* channels, std::span<const Integer> weights,
           const Integer& factor) {
    if (width_ != 0) {
      Integer* sums = dense_row(monomial);
      for (const Integer& weight : weights) sums[*channels++].add_product(weight, factor);
      return;
    }
    Integer* sums = nullptr;
    for (std::size_t i = 0; i < weights.size(); ++i) {
      if (i == 0 || channels[i] / 2 != channels[i - 1] / 2) {
        sums = sparse_[std::uint64_t{monomial} << 32 | channels[i] / 2].data();
      }
      sums[channels[i] % 2].add_product(weights[i], factor);
    }
  }
  void add(std::uint32_t monomial, std::uint32_t channel, const Integer& weight, const Integer& factor) {
    add(monomial, &channel, {&weight, 1}, factor);
  }

  /// Calls visit(monomial, channel, sum) for each sum but 0, and forgets them all.
  template <class Visitor>
  void drain(Visitor visit) {
    for (std::size_t row = 0; row < used_.size(); ++row) {
      for (std::uint32_t channel = 0; channel < width_; ++channel) {
        const Integer& sum = dense_[row * width_ + channel];
        if (!sum.is_zero()) visit(used_[row], channel, sum);
      }
      rows_[used_[row]] = 0;
    }
    used_.clear();
    dense_.clear();
    if (width_ != 0) return;
    for (const auto& [key, sums] : sparse_) {
      for (const std::uint32_t odd : {0, 1}) {
        if (!sums[odd].is_zero()) visit(key >> 32, 2 * static_cast<std::uint32_t>(key) + odd, sums[odd]);
      }
    }
    sparse_.clear();
  }

 private:
  static constexpr std::uint32_t widest = 300;

  Integer* dense_row(std::uint32_t monomial) {
    if (monomial >= rows_.size() || rows_[monomial] == 0) new_row(monomial);
    return &dense_[std::size_t{rows_[monomial] - 1} * width_];
  }
  void new_row(std::uint32_t monomial);

  std::uint32_t width_;
  std::vector<std::uint32_t> used_;  // the monomial of each row
  std::vector<std::uint32_t> rows_;  // by monomial: its row + 1, or 0
  std::vector<Integer> dense_;
  FlatMap<std::uint64_t, std::array<Integer, 2>> sparse_;
};

}  // namespace lcse
