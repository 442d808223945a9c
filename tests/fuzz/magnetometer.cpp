// libFuzzer target: any bytes as the header and as the rows of a Quantum Design file.
#include <cstdint>

#include "measurement_check.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string bytes(reinterpret_cast<const char*>(data), size);
  const std::string names = "[Data]\nComment,Temperature (K),Magnetic Field (Oe),Moment (emu),M. Std. Err. (emu)\n";
  lcse::test::check_measurement("[Header]\n" + bytes + "\n" + names + ",2,100,3,1\n,4,100,2,1\n,8,100,1,1\n");
  lcse::test::check_measurement("[Header]\n[Data]\n" + bytes);
  lcse::test::check_measurement("[Header]\n" + names + bytes);
  return 0;
}
