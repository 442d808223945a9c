// libFuzzer target: any bytes as an archive, or as the XML in a sound one, where no checksum stands in the way.
#include <array>
#include <cstdint>
#include <sstream>

#include "../measurements/packing.hpp"
#include "measurement_check.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace lcse::test;
  const std::string bytes(reinterpret_cast<const char*>(data), size);
  if (bytes.starts_with("PK")) {
    check_measurement(bytes);
    return 0;
  }
  std::istringstream lines(bytes);
  std::array<std::string, 4> xml;  // the list of sheets, the shared strings and the rows of two sheets
  for (std::string& line : xml) std::getline(lines, line);
  check_measurement(zipped(workbook_parts(xml[0], xml[1], xml[2], xml[3]), false));
  return 0;
}
