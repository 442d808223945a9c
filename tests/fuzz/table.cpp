// libFuzzer target: any bytes as a table of measurements.
#include <cstdint>

#include "measurement_check.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  lcse::test::check_measurement({reinterpret_cast<const char*>(data), size});
  return 0;
}
