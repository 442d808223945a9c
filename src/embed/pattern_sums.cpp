#include "embed/pattern_sums.hpp"

#include <algorithm>
#include <type_traits>

#include "embed/code_sums.hpp"
#include "support/invariant.hpp"

namespace lcse {
namespace {

constexpr std::uint64_t most_small_codes = 1 << 19;

template <class Code>
Code narrowed(const WideCode& code) {
  if constexpr (std::is_same_v<Code, WideCode>) {
    return code;
  } else {
    return static_cast<Code>(code.words[0]);
  }
}
WideCode widened(std::uint64_t code) { return {{code}}; }
WideCode widened(const WideCode& code) { return code; }

/// The code that each feature adds, for a run of patterns.
template <class Code>
class FeatureCodes {
 public:
  FeatureCodes(const TermCodes& codes, const PieceMaps& piece) : piece_(piece), columns_(codes.columns()) {
    for (const WideCode& code : codes.colours()) colours_.push_back(narrowed<Code>(code));
  }

  void load(std::uint32_t begin, std::uint32_t end) {
    begin_ = begin;
    size_ = end - begin;
    if (zeros_.size() < size_) zeros_.resize(size_);
    shared_.assign(size_, Code{});
    for (const PatternLayout::Group& group : piece_.layout.groups()) load_edges(group);
    for (const int vertex : Members(piece_.needs.with_orbit())) {
      const PatternLayout::Field field = piece_.layout.site_field(vertex);
      Code* rows = room_for(row_feature(vertex));
      Code* columns = room_for(column_feature(vertex));
      read(field, [&](std::size_t i, std::uint64_t orbit) {
        rows[i] = narrowed<Code>({{orbit * columns_}});
        columns[i] = narrowed<Code>({{orbit}});
      });
    }
  }

  /// Adds weight * maps for each pattern to the term with these features.
  template <class Number>
  void add_to(CodeSums<Code, Number>& sums, const Features& features, Code offset, const Number& weight) {
    const Code* first = shared_.data();
    for (std::size_t index = 2; index < features.size(); ++index) {
      if (partial_.size() < size_) partial_.resize(size_);
      Code* partial = partial_.data();
      const Code* more = of(features, index);
      for (std::size_t i = 0; i < size_; ++i) partial[i] = first[i] + more[i];
      first = partial;
    }
    const Code* second = of(features, 0);
    const Code* third = of(features, 1);
    sums.add(
        size_, [=](std::size_t i) { return offset + first[i] + second[i] + third[i]; }, weight, piece_.maps() + begin_);
  }

 private:
  template <class Visitor>
  void read(PatternLayout::Field field, Visitor visit) const {
    const std::uint64_t* words = piece_.words(field) + begin_;
    for (std::size_t i = 0, size = size_; i < size; ++i) visit(i, field.read(words[i]));
  }
  Code* room_for(char feature) {
    std::vector<Code>& codes = by_feature_[static_cast<std::uint8_t>(feature)];
    if (codes.size() < size_) codes.resize(size_);
    return codes.data();
  }
  [[nodiscard]] const Code* of(const Features& features, std::size_t index) const {
    return index < features.size() ? by_feature_[static_cast<std::uint8_t>(features[index])].data() : zeros_.data();
  }

  void load_edges(const PatternLayout::Group& group) {
    const int edge = std::countr_zero(group.edges);
    const std::uint32_t least = piece_.needs.least(edge);
    Code* shared = shared_.data();
    if (std::has_single_bit(group.edges)) {
      Code* own = room_for(colour_feature(edge));
      const Code* colours = colours_.data();
      read(group.fields[0], [=](std::size_t i, std::uint32_t colour) {
        own[i] = colours[colour];
        shared[i] = shared[i] + colours[colour] * least;
      });
      return;
    }
    for (std::size_t field = 0; field < group.fields.size(); ++field) {
      const Code each = colours_[field + 1] * least;
      read(group.fields[field], [=](std::size_t i, std::uint32_t edges) { shared[i] = shared[i] + each * edges; });
    }
  }

  const PieceMaps& piece_;
  std::uint32_t columns_;
  std::vector<Code> colours_;
  std::size_t begin_ = 0;
  std::size_t size_ = 0;
  std::vector<Code> shared_;  // from the edges that all multigraphs have
  std::array<std::vector<Code>, feature_count> by_feature_;
  std::vector<Code> zeros_;
  std::vector<Code> partial_;
};

template <class Number>
Number as_number(const Integer& weight) {
  if constexpr (std::is_same_v<Number, Integer>) {
    return weight;
  } else {
    Number number = 0;
    weight.write_twos_complement({reinterpret_cast<char*>(&number), sizeof number});
    return number;
  }
}

template <class Code, class Number>
class PatternSums {
 public:
  PatternSums(const TermCodes& codes, const Summands& summands, const PieceMaps& large)
      : codes_(codes),
        summands_(summands),
        large_(large),
        large_codes_(codes, large),
        result_(codes.count(), Draining::once) {
    for (const auto& group : summands) {
      for (const Summand& summand : group.second) weights_.push_back(as_number<Number>(*summand.weight));
    }
  }

  void run(const SmallSide* small, const CodeVisitor& visit) {
    small != nullptr ? multiply(*small) : weigh_whole();
    result_.drain([&](const Code& code, const Number& sum) { visit(widened(code), sum); });
  }

 private:
  void weigh(const std::vector<Summand>& group, const Number* weights, CodeSums<Code, Number>& sums) {
    const Code free_energy = narrowed<Code>({{codes_.free_energy()}});
    for (const Summand& summand : group) {
      large_codes_.add_to(sums, summand.features, summand.free_energy ? free_energy : Code{}, *weights++);
    }
  }

  void weigh_whole() {
    constexpr std::uint32_t run_length = 256;  // stays in the first cache
    for (std::uint32_t begin = 0; begin < large_.first(1); begin += run_length) {
      large_codes_.load(begin, std::min(begin + run_length, large_.first(1)));
      weigh(summands_.begin()->second, weights_.data(), result_);
    }
  }

  void multiply(const SmallSide& small) {
    FeatureCodes<Code> small_codes(codes_, small.maps);
    CodeSums<Code, std::uint64_t> small_sums(codes_.count(), Draining::often);
    CodeSums<Code, Number> large_sums(codes_.count(), Draining::often);
    for (std::uint32_t separation = 0; separation < large_.separations(); ++separation) {
      if (large_.first(separation) == large_.first(separation + 1)) continue;
      small_codes.load(small.maps.first(separation), small.maps.first(separation + 1));
      large_codes_.load(large_.first(separation), large_.first(separation + 1));
      const Number* weights = weights_.data();
      for (const auto& [features, group] : summands_) {
        small_codes.add_to(small_sums, features, Code{}, std::uint64_t{1});
        list_for_one_pair(small_sums, small.separations.pairs_with(separation));
        weigh(group, weights, large_sums);
        weights += group.size();
        large_sums.drain([&](const Code& code, const Number& sum) {
          const auto product = [code, terms = small_terms_.data()](std::size_t i) { return code + terms[i]; };
          result_.add(small_terms_.size(), product, sum, small_maps_.data());
        });
      }
    }
  }

  /// Both searches count the maps for all pairs of sites at a separation, and the product must count each pair once.
  void list_for_one_pair(CodeSums<Code, std::uint64_t>& sums, std::uint64_t pairs) {
    small_terms_.clear();
    small_maps_.clear();
    sums.drain([&](const Code& code, std::uint64_t maps) {
      ensure(pairs == 1 || maps % pairs == 0, "pairs of sites that a symmetry relates have equally many maps");
      small_terms_.push_back(code);
      small_maps_.push_back(pairs == 1 ? maps : maps / pairs);
    });
  }

  const TermCodes& codes_;
  const Summands& summands_;
  const PieceMaps& large_;
  FeatureCodes<Code> large_codes_;
  std::vector<Number> weights_;  // of all summands, in their order
  std::vector<Code> small_terms_;
  std::vector<std::uint64_t> small_maps_;
  CodeSums<Code, Number> result_;
};

/// The maps of the whole skeleton, with those in which the pieces overlap.
UInt128 count_maps(const PieceMaps& large, const SmallSide* small) {
  if (small == nullptr) return large.maps_in(0);
  UInt128 maps = 0;
  for (std::uint32_t separation = 0; separation < large.separations(); ++separation) {
    maps += UInt128{large.maps_in(separation)} * small->maps.maps_in(separation);
  }
  return maps;
}

/// No sum exceeds (number of weights) * (largest weight) * maps. One more bit holds the sign.
std::size_t bits_of_sums(const Summands& summands, UInt128 maps) {
  std::size_t weights = 0;
  std::size_t widest = 0;
  for (const auto& group : summands) {
    weights += group.second.size();
    for (const Summand& summand : group.second) widest = std::max(widest, summand.weight->bits());
  }
  return widest + std::bit_width(weights) + (maps >> 126 != 0 ? 128 : Integer(static_cast<Int128>(maps)).bits()) + 1;
}

template <class Code>
void sum_with_codes(const TermCodes& codes, const Summands& summands, const PieceMaps& large, const SmallSide* small,
                    const CodeVisitor& visit) {
  const std::size_t bits = bits_of_sums(summands, count_maps(large, small));
  if constexpr (std::is_same_v<Code, SmallCode>) {
    if (bits <= 64) return PatternSums<Code, std::int64_t>(codes, summands, large).run(small, visit);
  }
  if (bits <= 128) return PatternSums<Code, Int128>(codes, summands, large).run(small, visit);
  PatternSums<Code, Integer>(codes, summands, large).run(small, visit);
}

}  // namespace

void sum_patterns(const TermCodes& codes, const Summands& summands, const PieceMaps& large, const SmallSide* small,
                  const CodeVisitor& visit) {
  if (!codes.fit_one_word()) return sum_with_codes<WideCode>(codes, summands, large, small, visit);
  if (codes.count() > most_small_codes) return sum_with_codes<std::uint64_t>(codes, summands, large, small, visit);
  sum_with_codes<SmallCode>(codes, summands, large, small, visit);
}

}  // namespace lcse
