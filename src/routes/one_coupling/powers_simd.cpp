// Compiled for every instruction set and chosen at run time. The portable kernel is the one for the compiler's
// baseline.
//
// Widths. Modulo 2^64 the lanes just wrap. Modulo 2^bits - 1, `reduced` takes any word below 2^bits + 2^9, so a product
// is below 2^58.01. No sum has more than limits::order + 1 = 25 products before it is reduced, or 2^15 reduced terms.
#include <algorithm>
#include <bit>
#include <new>
#include <utility>

#include "routes/one_coupling/powers.hpp"
#include "weights/kernel.hpp"

// Vectors are kept in arrays, which those of unknown length do not allow.
#define HWY_DISABLED_TARGETS (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV | HWY_SSSE3)
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "routes/one_coupling/powers_simd.cpp"
#include <hwy/aligned_allocator.h>
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace lcse::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using WordTag = hn::ScalableTag<std::uint64_t>;
using Words = hn::Vec<WordTag>;
constexpr std::size_t block_size = hn::MaxLanes(WordTag());
constexpr int most_powers = limits::order + 1;
static_assert(most_powers < 63);

/// Room for so many vectors, which lasts until the thread asks again.
std::uint64_t* scratch_words(std::size_t vectors) {
  thread_local decltype(hwy::AllocateAligned<std::uint64_t>(0)) words;
  thread_local std::size_t size = 0;
  if (vectors > size) {
    size = 0;
    words = hwy::AllocateAligned<std::uint64_t>(vectors * block_size);
    if (!words) throw std::bad_alloc();
    size = vectors;
  }
  return words.get();
}

template <int Bits>
class PowerKernel {
 public:
  PowerKernel(const Sector& sector, TraceOrders orders)
      : sector_(sector),
        orders_(orders),
        spins_(sector.spins()),
        half_((orders.diagonal + 1) / 2),
        last_(std::max(half_, orders.matrix)),
        shells_(sector, block_size, orders.diagonal / 2),
        kept_rows_(sector.rows()) {
    const std::size_t sums = (orders.diagonal + 1) * (spins_ + 1) * (spins_ + 1);
    sums_ = scratch_words(sums + (last_ + 1) * sector.rows());
    powers_ = sums_ + sums * block_size;
    std::fill(sums_, power(half_), 0);
    for (int moves = 0; moves <= Sector::max_moves; ++moves) diagonals_[moves] = residue(sector.diagonal(moves));
  }

  PowerSums run() {
    const std::span<const Sector::Column> columns = sector_.columns();
    for (std::size_t first = 0; first < columns.size(); first += block_size) {
      shells_.centre_on(first / block_size);
      add_block(columns.subspan(first, std::min(block_size, columns.size() - first)), first);
    }
    PowerSums result(spins_, orders_);
    for (int n = 0; n <= orders_.diagonal; ++n) {
      for (int i = n <= orders_.matrix ? 0 : spins_; i <= spins_; ++i) {
        for (int j = 0; j <= spins_; ++j) {
          // Not hn::SumOfLanes: with AVX-512 it adds signed words, which must not wrap.
          store(reduced(load(sum(n, i), j)), sum(n, i), j);
          for (std::size_t lane = 0; lane < block_size; ++lane) result(n, i, j) += sum(n, i)[j * block_size + lane];
        }
      }
    }
    return result;
  }

 private:
  static constexpr WordTag tag{};
  static constexpr std::uint64_t all_ones = ~std::uint64_t{0} >> (64 - Bits);

  static std::uint64_t residue(std::int64_t value) {
    return static_cast<std::uint64_t>(value) + (Bits < 64 && value < 0 ? all_ones : 0);
  }
  static HWY_INLINE Words reduced(Words words) {
    if constexpr (Bits < 64) {
      for (int fold = 0; fold < 2; ++fold) words = (words & hn::Set(tag, all_ones)) + hn::ShiftRight<Bits>(words);
    }
    return words;
  }
  static HWY_INLINE Words load(const std::uint64_t* array, std::size_t index) {
    return hn::Load(tag, array + index * block_size);
  }
  static HWY_INLINE void store(Words words, std::uint64_t* array, std::size_t index) {
    hn::Store(words, tag, array + index * block_size);
  }
  [[nodiscard]] std::uint64_t* power(int n) const { return powers_ + n * sector_.rows() * block_size; }
  [[nodiscard]] std::uint64_t* sum(int n, int i) const {
    return sums_ + (n * (spins_ + 1) + i) * (spins_ + 1) * block_size;
  }

  void add_block(std::span<const Sector::Column> block, std::size_t first_column) {
    start(block);
    for (int n = 1; n <= last_; ++n) multiply(n, n <= half_ ? std::min(n, orders_.diagonal - n) : orders_.matrix - n);
    for (int n = 0; n <= orders_.matrix; ++n) {
      for (int i = 0; i <= spins_; ++i) down_[i][n] = hn::Zero(tag);
    }
    for (int distance = 0; 2 * distance <= orders_.matrix; ++distance) add_products(distance, first_column);
    for (int n = 0; n <= orders_.diagonal; ++n) {
      add_with_spins(n <= last_ ? own_entries(n, block) : dot(n / 2, n - n / 2), sum(n, spins_));
      // s_i = 1 - 2 [i is down]
      for (int i = 0; i < spins_ && n <= orders_.matrix; ++i) {
        add_with_spins(reduced(down_[spins_][n] + reduced(down_[i][n]) * hn::Set(tag, residue(-2))), sum(n, i));
      }
    }
    // The spreading powers are read beyond the rows that they fill.
    for (int n = 0; n < half_; ++n) {
      std::uint64_t* const entries = power(n);
      for (const Sector::Row row : shells_.within(n)) store(hn::Zero(tag), entries, row);
    }
  }

  void start(std::span<const Sector::Column> block) {
    for (std::size_t lane = 0; lane < block.size(); ++lane) power(0)[block[lane].row * block_size + lane] = 1;
    for (int j = 0; j <= spins_; ++j) {
      HWY_ALIGN std::array<std::uint64_t, block_size> factors{};
      for (std::size_t lane = 0; lane < block.size(); ++lane) {
        const std::int64_t copies = block[lane].copies;
        factors[lane] = residue(has(sector_.spins_down(block[lane].row), j) ? -copies : copies);
      }
      column_spins_[j] = hn::Load(tag, factors.data());
    }
  }

  /// v_n = H v_(n-1)
  HWY_NOINLINE void multiply(int n, int radius) {
    const std::uint64_t* HWY_RESTRICT const from = power(n - 1);
    std::uint64_t* HWY_RESTRICT const to = power(n);
    for (const Sector::Row row : shells_.within(radius)) {
      const std::span<const Sector::Row> moves = sector_.moves(row);
      Words entry = load(from, row) * hn::Set(tag, diagonals_[moves.size()]);
      for (const Sector::Row next : moves) entry = entry + load(from, next);
      store(reduced(entry), to, row);
    }
  }

  /// For each row at this distance, adds the sum over a + b = n of v_a v_b to the vertices whose spin is down, and to
  /// V. That sum is symmetric in row and column, so the rows of later blocks count twice and those of earlier ones not.
  HWY_NOINLINE void add_products(int distance, std::size_t first_column) {
    const int terms = orders_.matrix - 2 * distance + 1;
    const std::size_t stride = sector_.rows();
    const std::uint64_t* const first = power(distance);
    std::size_t kept = 0;
    for (const Sector::Row row : shells_.at(distance)) {
      kept_rows_[kept] = row;
      kept += sector_.orbit_of(row) >= first_column ? 1 : 0;
    }
    std::array<Words, most_powers> entries;
    std::array<Words, most_powers> square;
    for (const Sector::Row row : std::span(kept_rows_).first(kept)) {
      const int doubled = sector_.orbit_of(row) >= first_column + block_size ? 1 : 0;
      for (int n = 0; n < terms; ++n) {
        entries[n] = load(first, n * stride + row);
        Words half = hn::Zero(tag);
        for (int a = 0; 2 * a < n; ++a) half = half + entries[a] * entries[n - a];
        const Words middle = n % 2 == 0 ? entries[n / 2] * entries[n / 2] : hn::Zero(tag);
        square[n] = hn::ShiftLeftSame(reduced(half + half + middle), doubled);
      }
      for (const int i : Members(sector_.spins_down(row) | bit(spins_))) {
        Words* const sums = &down_[i][2 * distance];
        for (int n = 0; n < terms; ++n) sums[n] = sums[n] + square[n];
      }
    }
  }

  /// v_n(c) in the lane of each column c.
  [[nodiscard]] Words own_entries(int n, std::span<const Sector::Column> block) const {
    HWY_ALIGN std::array<std::uint64_t, block_size> entries{};
    for (std::size_t lane = 0; lane < block.size(); ++lane)
      entries[lane] = power(n)[block[lane].row * block_size + lane];
    return hn::Load(tag, entries.data());
  }

  /// v_a . v_b for a <= b
  [[nodiscard]] Words dot(int a, int b) const {
    const std::uint64_t* const left = power(a);
    const std::uint64_t* const right = power(b);
    Words total = hn::Zero(tag);
    for (const Sector::Row row : shells_.within(a)) total = total + reduced(load(left, row) * load(right, row));
    return reduced(total);
  }

  void add_with_spins(Words value, std::uint64_t* sums) const {
    for (int j = 0, last = spins_; j <= last; ++j) store(load(sums, j) + reduced(value * column_spins_[j]), sums, j);
  }

  std::array<Words, Sector::max_spins + 1> column_spins_;  // s_j(c) times the copies of c
  std::array<std::array<Words, most_powers>, Sector::max_spins + 1> down_;
  const Sector& sector_;
  TraceOrders orders_;
  int spins_;
  int half_;
  int last_;
  Shells shells_;
  std::vector<Sector::Row> kept_rows_;
  std::uint64_t* sums_;
  std::uint64_t* powers_;
  std::array<std::uint64_t, Sector::max_moves + 1> diagonals_{};  // by the number of moves
};

/// Sums wrap on the way, but every entry of a C_n fits in 32 bits, and every entry of a C_a C_b in 64.
class ChebyshevKernel {
 public:
  ChebyshevKernel(const Sector& sector, int order, int q)
      : sector_(sector), order_(order), q_(q), shells_(sector, width, order / 2), sums_(order + 1) {
    older_ = scratch_words(2 * sector.rows());
    newer_ = older_ + sector.rows() * block_size;
  }

  std::vector<Int128> run() {
    const std::span<const Sector::Column> columns = sector_.columns();
    for (std::size_t first = 0; first < columns.size(); first += width) {
      shells_.centre_on(first / width);
      add_block(columns.subspan(first, std::min(width, columns.size() - first)));
    }
    return sums_;
  }

 private:
  static constexpr std::size_t width = 2 * block_size;
  using Entries = std::uint32_t __attribute__((vector_size(8 * block_size), may_alias));
  using Products = std::int64_t __attribute__((vector_size(8 * block_size)));
  using Dot = std::array<Products, 2>;  // of the lanes in the low and in the high halves of 64 bits

  static HWY_INLINE void add_products(const Entries& a, const Entries& b, Dot& dot) {
    const auto x = reinterpret_cast<Products>(a);
    const auto y = reinterpret_cast<Products>(b);
    dot[0] += (x << 32 >> 32) * (y << 32 >> 32);
    dot[1] += (x >> 32) * (y >> 32);
  }

  void add_block(std::span<const Sector::Column> block) {
    std::fill_n(std::min(older_, newer_), 2 * sector_.rows() * block_size, 0);
    for (std::size_t lane = 0; lane < block.size(); ++lane) {
      reinterpret_cast<Entries*>(newer_)[block[lane].row][lane] = 1;
      sums_[0] += 4 * block[lane].copies;
    }
    for (int a = 1; 2 * a - 1 <= order_; ++a) {
      // The columns start as those of C_0 / 2.
      const std::array<Dot, 2> dots = advance(std::min(a, order_ - a), a == 2 ? 2 * q_ : q_);
      for (int n = 2 * a - 1; n <= std::min(2 * a, order_); ++n) {
        for (std::size_t lane = 0; lane < block.size(); ++lane) {
          const std::size_t half = std::endian::native == std::endian::little ? lane % 2 : 1 - lane % 2;
          sums_[n] += Int128{dots[n % 2][half][lane / 2]} * block[lane].copies * (n == 1 ? 2 : 1);
        }
      }
    }
  }

  /// Takes the columns to the next C_a, and returns their products with themselves and with those of C_(a-1).
  HWY_NOINLINE std::array<Dot, 2> advance(int radius, std::uint32_t q) {
    const auto* HWY_RESTRICT const from = reinterpret_cast<const Entries*>(newer_);
    auto* HWY_RESTRICT const to = reinterpret_cast<Entries*>(older_);
    Dot square{};
    Dot mixed{};
    for (const Sector::Row row : shells_.within(radius)) {
      const std::span<const Sector::Row> moves = sector_.moves(row);
      Entries entry = from[row] * static_cast<std::uint32_t>(sector_.diagonal(moves.size())) - to[row] * q;
      for (const Sector::Row next : moves) entry += from[next];
      to[row] = entry;
      add_products(entry, entry, square);
      add_products(entry, from[row], mixed);
    }
    std::swap(older_, newer_);
    return {square, mixed};
  }

  const Sector& sector_;
  int order_;
  int q_;
  Shells shells_;
  std::vector<Int128> sums_;
  std::uint64_t* older_;
  std::uint64_t* newer_;
};

}  // namespace

std::vector<Int128> sum_chebyshev(const Sector& sector, int order, int q) {
  return ChebyshevKernel(sector, order, q).run();
}

PowerSums sum_powers(const Sector& sector, TraceOrders orders, int bits) {
  if (bits == 64) return PowerKernel<64>(sector, orders).run();
  return bits == 29 ? PowerKernel<29>(sector, orders).run() : PowerKernel<28>(sector, orders).run();
}

}  // namespace lcse::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace lcse {

HWY_EXPORT(sum_powers);
HWY_EXPORT(sum_chebyshev);

bool chebyshev_fits(int order, int q) {
  constexpr std::int64_t limit = std::int64_t{1} << 62;
  Int128 square = 4;
  for (int a = 1; 2 * a - 1 <= order && square < limit; ++a) square *= q;
  return square < limit;
}

std::vector<Int128> chebyshev_sums(const Sector& sector, int order, int q) {
  if (!simd_enabled()) return HWY_STATIC_DISPATCH(sum_chebyshev)(sector, order, q);
  return HWY_DYNAMIC_DISPATCH(sum_chebyshev)(sector, order, q);
}

PowerSums power_sums(const Sector& sector, TraceOrders orders, int bits) {
  if (!simd_enabled()) return HWY_STATIC_DISPATCH(sum_powers)(sector, orders, bits);
  return HWY_DYNAMIC_DISPATCH(sum_powers)(sector, orders, bits);
}

}  // namespace lcse
#endif
