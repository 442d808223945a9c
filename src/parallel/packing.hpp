// Values as bytes for messages between ranks, through Boost.Serialization. Include it in few places: it is heavy.
#pragma once

#include <boost/archive/binary_iarchive.hpp>
#include <boost/archive/binary_oarchive.hpp>
#include <boost/serialization/string.hpp>
#include <boost/serialization/vector.hpp>
#include <sstream>

namespace lcse {

inline constexpr unsigned packing_flags = boost::archive::no_header | boost::archive::no_codecvt;

template <class Value>
std::string pack(const Value& value) {
  std::stringbuf buffer;
  boost::archive::binary_oarchive(buffer, packing_flags) << value;
  return std::move(buffer).str();
}

template <class Value>
Value unpack(std::string bytes) {
  std::stringbuf buffer(std::move(bytes), std::ios::in);
  Value value;
  boost::archive::binary_iarchive(buffer, packing_flags) >> value;
  return value;
}

}  // namespace lcse
