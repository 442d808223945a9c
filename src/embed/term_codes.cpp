#include "embed/term_codes.hpp"

#include <limits>

#include "support/invariant.hpp"

namespace lcse {

TermCodes::TermCodes(int colours, int order, const Channels& channels, std::uint32_t orbits)
    : order_(order),
      channels_(channels),
      rows_(channels.labels_sites() ? orbits : 1),
      columns_(channels.inverse == Detail::matrix ? orbits : 1),
      count_(free_energy() + 1) {
  for (int colour = 1; colour < colours; ++colour) {
    if (count_ > std::numeric_limits<std::uint64_t>::max() / (order + 1)) {
      ++last_word_;
      count_ = 1;
    }
    ensure(last_word_ < WideCode{}.words.size(), "the powers of all colours fit one code");
    colours_.emplace_back().words[last_word_] = count_;
    count_ *= order + 1;
  }
}

Term TermCodes::term(WideCode code) const {
  Term term;
  int order_left = order_;
  std::size_t word = last_word_;
  for (std::size_t colour = colours_.size() - 1; colour > 0; --colour) {
    if (colours_[colour].words[word] == 0) --word;
    order_left -= term.powers[colour + 1] = code.words[word] / colours_[colour].words[word];
    code.words[word] %= colours_[colour].words[word];
  }
  ensure(order_left >= 0, "no term exceeds its order");
  term.powers[1] = order_left;
  const auto sum = static_cast<std::uint32_t>(code.words[0]);
  if (sum == free_energy()) {
    term.first = Term::free_energy;
  } else if (channels_.labels_sites()) {
    term.first = static_cast<std::int32_t>(sum / columns_);
    if (channels_.inverse == Detail::matrix) term.second = static_cast<std::int32_t>(sum % columns_);
  }
  return term;
}

}  // namespace lcse
