// libFuzzer target: a CIF, or a file of TB2J or HTE10, is either read or refused with an InputError.
#include <cstdint>
#include <cstdlib>

#include "formats/lattice/source.hpp"
#include "formats/lattice/summary.hpp"
#include "formats/text/yaml.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const auto read = [&](const std::filesystem::path&, std::size_t) {
    return std::string(reinterpret_cast<const char*>(data), size);
  };
  for (const char* text : {"{lattice: {cif: x, magnetic: Cu, cutoff: 5}, anisotropy: [all, crystal_field], spin: 2}",
                           "{lattice: {file: x}}"}) {
    try {
      const lcse::Setting job = lcse::parse_yaml(text, "job.yaml");
      lcse::LoadedLattice loaded = lcse::load_lattice(job.children.front(), "", read, job);
      if (lcse::lattice_summary(loaded, lcse::Spin{}).empty()) std::abort();
      lcse::edit_lattice(job, loaded);
    } catch (const lcse::InputError&) {  // NOLINT(bugprone-empty-catch): a refusal is a right answer
    }
  }
  return 0;
}
