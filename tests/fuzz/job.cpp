// libFuzzer target: a job file is either read or refused with an InputError. It can name no file but itself.
#include "formats/job/job.hpp"

#include <cstdint>
#include <cstdlib>

#include "formats/lattice/summary.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string text = lcse::decode_text({reinterpret_cast<const char*>(data), size});
  lcse::Job job;
  try {
    job = lcse::parse_job(text, "job.yaml",
                          [&](const std::filesystem::path&, std::size_t) -> const std::string& { return text; });
  } catch (const lcse::InputError&) {
    return 0;
  }
  const lcse::Lattice& lattice = job.model.lattice;
  if (lcse::lattice_summary({lattice, {}}, job.model.spin).empty() || lcse::lattice_warnings(lattice).size() > 1)
    std::abort();
  return 0;
}
