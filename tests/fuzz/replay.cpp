// Takes the place of libFuzzer in the tests: gives a fuzz target each file of a folder. The target aborts on a fault.
#include <cstdint>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <vector>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size);

int main(int argc, char** argv) {
  int inputs = 0;
  std::error_code unreadable;
  for (const auto& entry : std::filesystem::directory_iterator(argc > 1 ? argv[1] : "", unreadable)) {
    std::cout << entry.path().string() << std::endl;
    std::ifstream file(entry.path(), std::ios::binary);
    const std::vector<std::uint8_t> bytes(std::istreambuf_iterator<char>(file), {});
    LLVMFuzzerTestOneInput(bytes.data(), bytes.size());
    ++inputs;
  }
  if (inputs == 0) std::cerr << "name a folder of inputs\n";
  return inputs > 0 ? 0 : 1;
}
