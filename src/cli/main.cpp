// Chooses the subcommand, and turns errors into messages and exit statuses.
#include <fmt/format.h>

#include <array>
#include <iostream>

#include "cli/commands.hpp"
#include "formats/options/series_options.hpp"
#include "parallel/mpi_library.hpp"
#include "report/provenance.hpp"
#include "support/error.hpp"
#include "support/text.hpp"
#include "weights/kernel.hpp"

namespace lcse::cli {
namespace {

struct Command {
  const char* name;
  const char* summary;
  void (*action)(const Arguments&);
};

constexpr std::array commands{
    Command{"run", "run a job file: compute its series, and fit its data", run_command},
    Command{"resume", "carry on from a results file", resume_command},
    Command{"status", "show how far a results file has got", status_command},
    Command{"export", "print the exact series for Python or Mathematica, or as CSV or JSON", export_command},
    Command{"eval", "compute chi, C, M, scattering and more at given couplings", eval_command},
    Command{"data", "show how a data file is read", data_command},
    Command{"fit", "fit couplings to susceptibility, specific heat, magnetisation and scattering", fit_command},
    Command{"lattice", "list the built-in lattices, or show one", lattice_command},
};

std::string overview() {
  std::string text =
      "lcse: exact series and clusters of quantum magnets, and fits to measurements\n\nUsage: lcse COMMAND "
      "[OPTIONS]\n\n";
  for (const Command& command : commands) text += fmt::format("  {:9}{}\n", command.name, command.summary);
  return text +
         "\n'lcse COMMAND --help' gives the options, and 'lcse --version' the build.\n\n"
         "Example:\n  lcse run job.yaml\n  lcse fit chi.csv --report fit.html\n";
}

void dispatch(const Arguments& arguments) {
  if (arguments.empty()) throw InputError("name a command\n\n" + overview());
  const std::string& word = arguments.front();
  if (word == "help" && arguments.size() > 1) return dispatch({arguments[1], "--help"});
  if (word == "--help" || word == "-h" || word == "help") {
    std::cout << overview();
    return;
  }
  if (word == "--version") {
    std::cout << fmt::format("lcse {}\nSIMD: {}\nMPI: {}\n", program_version(), simd_level(), mpi_library());
    return;
  }
  std::vector<std::string> names;
  for (const Command& command : commands) {
    if (word == command.name) return command.action({arguments.begin() + 1, arguments.end()});
    names.emplace_back(command.name);
  }
  const std::string nearest = nearest_word(word, names);
  throw InputError(fmt::format("unknown command '{}'; {}", word,
                               nearest.empty() ? "see 'lcse --help'" : "did you mean '" + nearest + "'?"));
}

}  // namespace
}  // namespace lcse::cli

int main(int argc, char** argv) {
  using lcse::ExitStatus;
  const auto report = [](const char* message, ExitStatus status) {
    if (*message != '\0') std::cerr << "lcse: " << message << '\n';
    return static_cast<int>(status);
  };
  try {
    lcse::cli::dispatch({argv + 1, argv + argc});
    if (!std::cout.flush()) return report("cannot write to standard output; is the disk full?", ExitStatus::failure);
    return static_cast<int>(ExitStatus::done);
  } catch (const lcse::MissingSeries& missing) {
    return report(lcse::with_remedy(missing).c_str(), missing.status());
  } catch (const lcse::Error& error) {
    return report(error.what(), error.status());
  } catch (const std::bad_alloc&) {
    return report("out of memory; lower the order or use a machine with more", ExitStatus::failure);
  } catch (const std::exception& error) {
    return report(error.what(), ExitStatus::failure);
  }
}
