#include "parallel/launcher.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>

#include "parallel/mpi_library.hpp"

namespace lcse {
namespace {

bool is_set(const char* variable) { return std::getenv(variable) != nullptr; }

long number_in(const char* variable) {
  const char* text = std::getenv(variable);
  return text != nullptr ? std::strtol(text, nullptr, 10) : 0;
}

/// Whether the launcher offers the ranks a way to find each other.
bool has_process_manager() { return is_set("OMPI_COMM_WORLD_SIZE") || is_set("PMIX_RANK") || is_set("PMI_RANK"); }

/// A batch script has SLURM_PROCID=0 and SLURM_NTASKS too, so those two do not show an srun.
long tasks_of_srun() {
  if (is_set("SLURM_STEP_NUM_TASKS")) return number_in("SLURM_STEP_NUM_TASKS");
  const bool in_step = number_in("SLURM_PROCID") > 0 || is_set("SLURM_STEP_ID") || is_set("SLURM_STEPID");
  return in_step ? std::max(number_in("SLURM_NTASKS"), number_in("SLURM_PROCID") + 1) : 0;
}

}  // namespace

bool started_by_launcher() {
  if (is_set("LCSE_MPI")) return number_in("LCSE_MPI") != 0;
  // Under a bare srun, MPICH and its kin ask Slurm or else run alone. Open MPI aborts.
  return has_process_manager() || (tasks_of_srun() > 1 && !mpi_library().starts_with("Open MPI"));
}

std::string advice_on_lone_task() {
  if (is_set("LCSE_MPI") && !started_by_launcher()) return "";
  // An mpirun within a Slurm job starts its ranks through srun, whose count of tasks is then not theirs.
  for (const char* size : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE"}) {
    if (!is_set(size)) continue;
    if (number_in(size) < 2) return "";
    return fmt::format(
        "each of the {} tasks runs alone, since their launcher is not one that {} knows. Use the mpirun of that "
        "library, or build lcse with the launcher's MPI",
        number_in(size), mpi_library());
  }
  if (tasks_of_srun() < 2) return "";
  return fmt::format(
      "each of srun's {} tasks runs alone, since srun gave {} no way to join them. Start lcse with mpirun, or with "
      "'srun --mpi=pmix' (Open MPI) or 'srun --mpi=pmi2' (MPICH); 'srun --mpi=list' shows what there is. If the tasks "
      "are separate jobs, set LCSE_MPI=0",
      tasks_of_srun(), mpi_library());
}

}  // namespace lcse
