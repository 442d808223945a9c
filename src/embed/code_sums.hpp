// Sums by the code of a term (see term_codes.hpp): in an array if the codes are small, and otherwise hashed.
#pragma once

#include <cstdint>
#include <type_traits>
#include <utility>
#include <vector>

#include "algebra/integer.hpp"
#include "support/flat_map.hpp"

namespace lcse {

/// A Number is an Integer, or a machine integer where the caller has shown that it cannot overflow.
template <class Number>
void add_multiple(Number& sum, const Number& value, std::uint64_t factor) {
  sum += value * static_cast<Number>(factor);
}
inline void add_multiple(Integer& sum, const Integer& value, std::uint64_t factor) { sum.add_product(value, factor); }

template <class Number>
bool vanishes(const Number& value) {
  return value == 0;
}
inline bool vanishes(const Integer& value) { return value.is_zero(); }

/// Sums that are read once are found by scanning the array. Those read often keep a list of the codes in use.
enum class Draining : std::uint8_t { once, often };

template <class Code, class Number>
class CodeSums {
 public:
  CodeSums(std::uint64_t /*codes*/, Draining /*draining*/) {}

  /// For each i below count, adds value * factors[i] to the sum of code_of(i).
  template <class CodeOf>
  void add(std::size_t count, CodeOf code_of, const Number& value, const std::uint64_t* factors) {
    for (std::size_t i = 0; i < count; ++i) add_multiple(sums_[code_of(i)], value, factors[i]);
  }
  /// Calls visit(code, sum) for each sum but 0, and forgets them all.
  template <class Visitor>
  void drain(Visitor visit) {
    for (const auto& [code, sum] : sums_) {
      if (!vanishes(sum)) visit(code, sum);
    }
    sums_.clear();
  }

 private:
  FlatMap<Code, Number> sums_;
};

using SmallCode = std::uint32_t;

template <class Number>
class CodeSums<SmallCode, Number> {
 public:
  CodeSums(std::uint64_t codes, Draining draining)
      : scanned_(draining == Draining::once && codes <= most_scanned ? codes : 0) {
    if (!spares().empty()) {
      sums_ = std::move(spares().back());
      spares().pop_back();
    }
    if (sums_.size() < codes) sums_.resize(codes);
  }
  CodeSums(const CodeSums&) = delete;
  CodeSums& operator=(const CodeSums&) = delete;
  ~CodeSums() {
    if (is_clear_ && spares().size() < spares().capacity()) spares().push_back(std::move(sums_));
  }

  template <class CodeOf>
  void add(std::size_t count, CodeOf code_of, const Number& value, const std::uint64_t* factors) {
    is_clear_ = false;
    Number* const sums = sums_.data();
    const std::conditional_t<std::is_class_v<Number>, const Number&, Number> local = value;
    if (scanned_ > 0) {
      for (std::size_t i = 0; i < count; ++i) add_multiple(sums[code_of(i)], local, factors[i]);
      return;
    }
    if (used_.size() < used_count_ + count) used_.resize(2 * (used_count_ + count));
    SmallCode* next = used_.data() + used_count_;
    for (std::size_t i = 0; i < count; ++i) {
      const SmallCode code = *next = code_of(i);
      next += vanishes(sums[code]) ? 1 : 0;
      add_multiple(sums[code], local, factors[i]);
    }
    used_count_ = next - used_.data();
  }
  template <class Visitor>
  void drain(Visitor visit) {
    for (SmallCode code = 0; code < scanned_; ++code) {
      if (!vanishes(sums_[code])) visit(code, std::exchange(sums_[code], Number{}));
    }
    for (std::size_t i = 0; i < used_count_; ++i) {
      const Number sum = std::exchange(sums_[used_[i]], Number{});
      if (!vanishes(sum)) visit(used_[i], sum);
    }
    used_count_ = 0;
    is_clear_ = true;
  }

 private:
  static constexpr std::uint64_t most_scanned = 1 << 17;

  /// Arrays of zeros that this thread has used before. Clearing one for each skeleton would cost more than its sums.
  static std::vector<std::vector<Number>>& spares() {
    thread_local std::vector<std::vector<Number>> arrays(2);
    return arrays;
  }

  std::vector<Number> sums_;
  std::uint64_t scanned_;        // the codes that draining looks at, if it looks at all
  std::vector<SmallCode> used_;  // otherwise each code is noted whenever its sum leaves 0
  std::size_t used_count_ = 0;
  bool is_clear_ = true;
};

}  // namespace lcse
