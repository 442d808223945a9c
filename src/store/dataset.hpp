// The unit of storage: a typed array under a path such as "model/spin".
#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace lcse {

enum class Element : std::uint8_t { byte, integer, real, text };

/// The length along each axis; none for a single value.
using Shape = std::vector<std::uint64_t>;

struct Dataset {
  Element element = Element::byte;
  std::uint64_t width = 1;  ///< bytes per element; shorter texts are padded with zeros
  Shape shape;
  std::string bytes;

  static Dataset of_bytes(std::string bytes);
  static Dataset of_text(const std::string& text);
  static Dataset of_texts(const std::vector<std::string>& texts);
  template <class Number>
  static Dataset of_numbers(const std::vector<Number>& numbers, Shape shape) {
    const auto* first = reinterpret_cast<const char*>(numbers.data());
    return {element_of<Number>, sizeof(Number), std::move(shape), {first, first + numbers.size() * sizeof(Number)}};
  }
  template <class Number>
  static Dataset of_numbers(const std::vector<Number>& numbers) {
    return of_numbers(numbers, {numbers.size()});
  }
  template <class Number>
  static Dataset of_number(Number number) {
    return of_numbers(std::vector{number}, {});
  }
  template <class Number>
  static Dataset of_rows(const std::vector<std::vector<Number>>& rows, std::size_t columns) {
    std::vector<Number> flat;
    for (const std::vector<Number>& row : rows) flat.insert(flat.end(), row.begin(), row.end());
    return of_numbers(flat, {rows.size(), columns});
  }

  // These throw std::logic_error if the dataset is of another kind.
  [[nodiscard]] std::string text() const { return texts().at(0); }
  [[nodiscard]] std::vector<std::string> texts() const;
  template <class Number>
  [[nodiscard]] std::vector<Number> numbers() const {
    expect(element == element_of<Number> && width == sizeof(Number));
    std::vector<Number> numbers(bytes.size() / sizeof(Number));
    std::copy_n(bytes.data(), numbers.size() * sizeof(Number), reinterpret_cast<char*>(numbers.data()));
    return numbers;
  }
  template <class Number>
  [[nodiscard]] Number number() const {
    return numbers<Number>().at(0);
  }
  template <class Number>
  [[nodiscard]] std::vector<std::vector<Number>> rows() const {
    const std::vector<Number> flat = numbers<Number>();
    expect(shape.size() == 2 && flat.size() == shape[0] * shape[1]);
    std::vector<std::vector<Number>> rows(shape[0]);
    for (std::size_t i = 0; i < rows.size(); ++i)
      rows[i].assign(flat.data() + i * shape[1], flat.data() + (i + 1) * shape[1]);
    return rows;
  }

  bool operator==(const Dataset&) const = default;

 private:
  template <class Number>
  static constexpr Element element_of = std::is_integral_v<Number> ? Element::integer : Element::real;
  static void expect(bool condition);
};

using TakePiece = std::function<void(std::string_view piece)>;
using SendPieces = std::function<void(const TakePiece&)>;

/// A dataset whose bytes come in pieces, so that a large table need not be in memory to be verified or copied.
struct Stream {
  static constexpr std::uint64_t piece_bytes = 256 << 10;

  Dataset kind;  ///< without its bytes
  std::vector<SendPieces> parts;

  /// The dataset must outlive the stream.
  static Stream of(const Dataset& dataset);
  /// Adds a part of that many bytes, by which a row of bytes gets longer.
  void append(std::uint64_t size, SendPieces part);
  /// Throws after the last piece at the latest if the bytes are damaged.
  void send(const TakePiece& take) const;
  [[nodiscard]] Dataset whole() const;
};

/// By path.
using Datasets = std::map<std::string, Dataset>;

/// What one checkpoint does to one path.
struct Change {
  enum class Kind : std::uint8_t { put, append, remove };

  Kind kind = Kind::put;
  Dataset data;  ///< only bytes can be appended
};

using Changes = std::map<std::string, Change>;

void put_all(Changes& changes, Datasets datasets);

/// The group that holds the intermediate tables, which make up nearly all of a large file.
inline constexpr std::string_view tables_group = "tables/";

/// XXH3, 64 bits.
std::uint64_t checksum(std::string_view bytes);
/// The same of all that `send` gives, which goes on to `take`.
std::uint64_t checksum(const SendPieces& send, const TakePiece& take);

}  // namespace lcse
