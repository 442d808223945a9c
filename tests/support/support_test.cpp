// The small shared pieces: tables, text, integers and spins.

#include "algebra/fixed_width_list.hpp"
#include "catch.hpp"
#include "model/spin.hpp"
#include "support/error.hpp"
#include "support/flat_map.hpp"
#include "support/table.hpp"
#include "support/text.hpp"

namespace lcse {

using namespace std::string_literals;

TEST_CASE("a table keeps the first value of a key, and travels as its log") {
  Table table;
  for (int i = 0; i < 1000; ++i) REQUIRE(table.insert(std::string(i, 'k'), std::to_string(i)));
  CHECK_FALSE(table.insert("kk", "other"));
  Table copy;
  copy.insert_log(table.log());
  CHECK(copy.size() == 1000);
  CHECK(copy.find("kk") == "2");
  CHECK(copy[999].value == "999");
  CHECK_FALSE(copy.contains("x"));
  CHECK_THROWS_AS(copy.insert_log(table.log().substr(0, table.log().size() - 1)), Error);
}

TEST_CASE("a table builds its index when it is first searched") {
  Table source;
  for (int i = 0; i < 50; ++i) source.insert(std::to_string(i), std::string(30000, static_cast<char>(i)));
  Table table;
  table.extend_log(source.log().size(), [&](char* end) { source.log().copy(end, source.log().size()); });
  const std::size_t bare = table.memory();
  CHECK(table[49].key == "49");
  CHECK(table.find("7") == source.find("7"));
  CHECK(table.memory() > bare);
  CHECK_FALSE(table.insert("7"));
  const Table copy = table;
  CHECK(copy.find("49") == source[49].value);
}

TEST_CASE("a flat map grows and clears") {
  FlatMap<std::uint64_t, int> map;
  for (std::uint64_t i = 0; i < 30000; ++i) ++map[i % 10000 << 40];
  CHECK(map.size() == 10000);
  CHECK(map[0] == 3);
  map.clear();
  CHECK(map.find(0) == nullptr);
}

TEST_CASE("text is decoded from what editors save") {
  const std::string expected = "\xC2\xB5 a\nb\n";
  CHECK(decode_text("\xEF\xBB\xBF\xC2\xB5 a\r\nb\r") == expected);
  CHECK(decode_text("\xB5 a\nb\n") == expected);
  CHECK(decode_text("\xFF\xFE\xB5\0 \0a\0\r\0\n\0b\0\n\0"s) == expected);
  CHECK(decode_text("\0\xB5\0 \0a\0\n\0b\0\n"s) == expected);
  CHECK(nearest_word("sieres", {"spin", "series"}) == "series");
  CHECK(nearest_word("temperature", {"spin", "series"}).empty());
}

TEST_CASE("integers agree with GMP across the widths at which they change form") {
  std::vector<mpz_class> values{0};
  for (const int bits : {1, 31, 32, 62, 63, 64, 119, 120, 126, 127, 128, 192, 1000}) {
    for (const int offset : {-1, 0, 1}) {
      values.emplace_back((mpz_class(1) << bits) + offset);
      values.emplace_back(-values.back());
    }
  }
  for (const mpz_class& a : values) {
    std::string bytes;
    Integer(a).append_to(bytes);
    std::string_view rest = bytes;
    REQUIRE(Integer::take_from(rest).to_mpz() == a);
    REQUIRE(rest.empty());
    for (const mpz_class& b : values) {
      Integer sum(a);
      sum.add_product(Integer(a), Integer(b));
      REQUIRE(sum.to_mpz() == a + a * b);
      REQUIRE(gcd(Integer(a), Integer(b)).to_mpz() == gcd(a, b));
      const std::array pair{Integer(a), Integer(b)};
      const std::string list = FixedWidthList::encode(std::array{&pair[0], &pair[1]});
      REQUIRE(FixedWidthList(list)[0].to_mpz() == a);
      REQUIRE(FixedWidthList(list)[1].to_mpz() == b);
      REQUIRE_THROWS_AS(FixedWidthList(list)[2], Error);
      if (a != 0) REQUIRE(sum.divided_exactly(Integer(a)) == Integer(mpz_class(b + 1)));
    }
  }
  CHECK_THROWS_AS(Integer(7).divided_exactly(2), Error);
}

TEST_CASE("spins are read as fractions or decimals") {
  CHECK(Spin::parse("3/2") == Spin{3});
  CHECK(Spin::parse("0.50") == Spin{1});
  CHECK(Spin::parse("10.0") == Spin{20});
  CHECK(Spin::parse("symbolic") == Spin::symbolic());
  for (const char* bad : {"", "0", "-0.5", "1/3", "1.25", "S", "99999999999"}) CHECK_FALSE(Spin::parse(bad));
}

}  // namespace lcse
