// Jobs and lattices from text, with the files that they name held in memory.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "formats/job/job.hpp"
#include "formats/lattice/site_settings.hpp"
#include "formats/text/yaml.hpp"
#include "model/couplings.hpp"

namespace lcse::test {

using Files = std::map<std::string, std::string>;

inline FileReader reader_of(const Files& files) {
  return [files](const std::filesystem::path& path, std::size_t /*max_bytes*/) {
    const auto file = files.find(path.lexically_normal().string());
    if (file == files.end()) throw InputError(path.string() + ": no such file");
    return file->second;
  };
}

inline Job job_of(const std::string& text, const Files& files = {}) {
  return parse_job(text, "job.yaml", reader_of(files));
}

/// The lattice of a job that starts "lattice: " + value.
inline Lattice lattice_of(const std::string& value, const Files& files = {}) {
  return job_of("lattice: " + value + "\nseries: {susceptibility: 4}\n", files).model.lattice;
}

/// The model of a job, whether or not a series is available for it.
inline Model model_from(const std::string& job, const Files& files = {}) {
  const Setting root = parse_yaml(job, "job.yaml");
  LoadedLattice loaded = load_lattice(root.require("lattice", ""), "", reader_of(files), root);
  edit_lattice(root, loaded);
  return model_of(loaded, root);
}

/// The mean number of neighbours for each coupling, with ratios as weights, as "J1:4 J2:2".
inline std::string neighbours_of(const Lattice& lattice) {
  std::string text;
  const std::vector<mpq_class> factors = curie_weiss_factors(lattice);
  for (std::size_t i = 0; i < factors.size(); ++i) {
    text += (i > 0 ? " " : "") + lattice.couplings[i] + ":" + mpq_class(3 * factors[i]).get_str();
  }
  return text;
}

inline std::string replaced(std::string text, const std::string& old_part, const std::string& new_part) {
  return text.replace(text.find(old_part), old_part.size(), new_part);
}

inline std::string repeated(const std::string& part, int count) {
  std::string text;
  for (int i = 0; i < count; ++i) text += part;
  return text;
}

/// The message of the InputError that `action` throws.
template <class Action>
std::string refusal(const Action& action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

inline std::string lattice_refusal(const std::string& value, const Files& files = {}) {
  return refusal([&] { lattice_of(value, files); });
}

}  // namespace lcse::test
