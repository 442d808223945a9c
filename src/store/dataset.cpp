#include "store/dataset.hpp"

#include <xxhash.h>

#include <memory>
#include <new>
#include <stdexcept>

namespace lcse {

Dataset Dataset::of_bytes(std::string bytes) {
  const std::uint64_t size = bytes.size();
  return {Element::byte, 1, {size}, std::move(bytes)};
}

Dataset Dataset::of_text(const std::string& text) {
  Dataset dataset = of_texts({text});
  dataset.shape.clear();
  return dataset;
}

Dataset Dataset::of_texts(const std::vector<std::string>& texts) {
  Dataset dataset{Element::text, 1, {texts.size()}, {}};
  for (const std::string& text : texts) dataset.width = std::max<std::uint64_t>(dataset.width, text.size());
  dataset.bytes.reserve(dataset.width * texts.size());
  for (const std::string& text : texts) dataset.bytes.append(text).append(dataset.width - text.size(), '\0');
  return dataset;
}

std::vector<std::string> Dataset::texts() const {
  expect(element == Element::text && width > 0);
  std::vector<std::string> texts;
  for (std::size_t start = 0; start < bytes.size(); start += width) {
    const std::string_view padded = std::string_view(bytes).substr(start, width);
    texts.emplace_back(padded.substr(0, padded.find_last_not_of('\0') + 1));
  }
  return texts;
}

void Dataset::expect(bool condition) {
  if (!condition) throw std::invalid_argument("a dataset has the wrong type or shape");
}

Stream Stream::of(const Dataset& dataset) {
  return {{dataset.element, dataset.width, dataset.shape, {}},
          {[&dataset](const TakePiece& take) { take(dataset.bytes); }}};
}

void Stream::append(std::uint64_t size, SendPieces part) {
  if (kind.element == Element::byte) kind.shape = {(kind.shape.empty() ? 0 : kind.shape.front()) + size};
  parts.push_back(std::move(part));
}

void Stream::send(const TakePiece& take) const {
  for (const SendPieces& part : parts) part(take);
}

Dataset Stream::whole() const {
  Dataset dataset = kind;
  if (kind.element == Element::byte && !kind.shape.empty()) dataset.bytes.reserve(kind.shape.front());
  send([&](std::string_view piece) { dataset.bytes += piece; });
  return dataset;
}

void put_all(Changes& changes, Datasets datasets) {
  for (auto& entry : datasets) changes[entry.first] = {Change::Kind::put, std::move(entry.second)};
}

std::uint64_t checksum(std::string_view bytes) { return XXH3_64bits(bytes.data(), bytes.size()); }

std::uint64_t checksum(const SendPieces& send, const TakePiece& take) {
  const std::unique_ptr<XXH3_state_t, decltype(&XXH3_freeState)> state(XXH3_createState(), XXH3_freeState);
  if (!state) throw std::bad_alloc();
  XXH3_64bits_reset(state.get());
  send([&](std::string_view piece) {
    XXH3_64bits_update(state.get(), piece.data(), piece.size());
    take(piece);
  });
  return XXH3_64bits_digest(state.get());
}

}  // namespace lcse
