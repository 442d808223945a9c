// A job file, read and checked.
#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "formats/job/fit_section.hpp"
#include "formats/text/input.hpp"
#include "formats/text/setting.hpp"
#include "model/results.hpp"

namespace lcse {

struct Job {
  std::string source;  ///< the job file's name, for messages
  std::string text;    ///< its contents, kept in the results file as a record
  Model model;
  std::vector<std::string> notes;     ///< how an ALPS or CIF lattice was understood, as sentences for the user
  std::vector<std::string> warnings;  ///< what the user may not have meant
  Orders orders;
  std::filesystem::path output;
  std::vector<std::filesystem::path> reuse;
  std::optional<int> threads;
  std::optional<std::size_t> task_size;
  double checkpoint_interval = 30;  ///< seconds
  std::optional<FitRequest> fit;
  std::optional<int> trace_loops{};     ///< see Tracing::most_loops
  std::optional<double> time_budget{};  ///< seconds; set if the job names no series, and leaves their choice to lcse
};

/// Nothing unless the job has a fit and names no series.
std::optional<double> read_time_budget(const Setting& root);

/// Throws InputError with the line of the first mistake.
Job read_job(const std::filesystem::path& path);

/// The same for the decoded text of the file at `path`. The files that it names come from `read`.
Job parse_job(const std::string& text, const std::filesystem::path& path, const FileReader& read = read_bytes);

}  // namespace lcse
