// `lcse run` with a fault planted at an exact place, for the tests in this folder.
//
//   faulty_run toy|real JOB [ACTION PLACE NUMBER]
//
// ACTION is kill, term, interrupt, throw, hold (until a line arrives on standard input), hold_unlocked (the same on a
// file system without locks), hang, fill (the disk), or quota (room for the journal, but not for a second copy of the
// file). PLACE is a stage, in whose last order the fault strikes rank NUMBER; or `between`, after order 2 on rank
// NUMBER; or `tasks`, in the first task of rank NUMBER; or pwrite, fsync or rename, at the NUMBER-th such call. At the
// end each rank prints how many items it has computed.
#include <fcntl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <csignal>
#include <iostream>

#include "model/results.hpp"
#include "run/progress.hpp"
#include "run/toy.hpp"
#include "store/snapshot.hpp"
#include "support/error.hpp"
#include "support/waiting.hpp"

namespace {

using namespace lcse;

struct Fault {
  std::string action;
  std::string place;
  int number = 0;
} fault;

std::atomic<bool> struck = false;
std::atomic<bool> disk_full = false;
std::atomic<bool> without_locks = false;

int own_rank() {
  const char* rank = std::getenv("OMPI_COMM_WORLD_RANK");
  return rank != nullptr ? std::stoi(rank) : 0;
}

void strike() {
  if (struck.exchange(true)) return;
  if (fault.action == "throw") throw InputError("planted fault");
  if (fault.action == "kill") std::raise(SIGKILL);
  if (fault.action == "term") std::raise(SIGTERM);
  if (fault.action == "interrupt") std::raise(SIGINT);
  if (fault.action == "fill" || fault.action == "quota") disk_full = true;
  if (!fault.action.starts_with("hold") && fault.action != "hang") return;
  std::cout << "holding" << std::endl;
  fault.action == "hang" ? sleep(600) : std::cin.get();
}

bool lacks_room(int file) {
  return fault.action == "fill" ||
         std::filesystem::read_symlink("/proc/self/fd/" + std::to_string(file)).extension() == ".new";
}

bool call_is_due(std::string_view call) {
  static std::atomic<int> calls = 0;
  return fault.place == call && ++calls == fault.number;
}

template <class Condition>
void wait_for_checkpoint(const Job& job, const Condition& shows) {
  for (const Backoff backoff; !struck; backoff.pause()) {
    if (shows(Snapshot(job.output).decode("progress/", decode_progress).position)) return;
  }
}

/// Strikes inside a step, once a checkpoint holds some of the step but not all.
void watch_task(const Job& job, const Step& step, std::size_t begin) {
  const bool chosen = own_rank() == fault.number;
  if (fault.place == "tasks" && chosen) strike();
  // Rank 0 dawdles, so that it cannot finish before the chosen rank has had a task.
  if (fault.place == "tasks" && !chosen) std::this_thread::sleep_for(Seconds(0.01));
  if (!chosen || fault.place != name_of(step.stage) || step.order < highest_order(job.orders)) return;
  if (begin < 4 * job.task_size.value_or(1)) return;
  wait_for_checkpoint(
      job, [&](const Position& at) { return at.table == step.table && at.order == step.order && at.done > 0; });
  strike();
}

void watch_order(const Job& job, int order) {
  if (fault.place == "between" && order == 2 && own_rank() == fault.number) strike();
  if (fault.place != "pwrite" && fault.place != "fsync") return;
  wait_for_checkpoint(job, [&](const Position& at) { return at.order >= order; });
}

void run(const Expander& expansion, const Job& job) {
  std::atomic<std::size_t> items = 0;
  const Expander counting = test::watched(expansion, [&](const Step& step, std::size_t begin, std::size_t end) {
    watch_task(job, step, begin);
    items += end - begin;
  });
  RunOptions options;
  options.check_memory = false;
  launch([&] { return job; }, options,
         [&](const Model& model, const Orders& orders, Runner& runner, const auto& on_order) {
           int order = 0;
           return counting(model, orders, runner, [&](const Results& results) {
             on_order(results);
             watch_order(job, ++order);
           });
         });
  std::cout << "computed " + std::to_string(items) + "\n";
}

}  // namespace

// These take the place of the C library's functions, in the HDF5 library too.
extern "C" {
ssize_t faulty_pwrite(int file, const void* bytes, size_t count, off_t offset) __asm__("pwrite64");
[[gnu::alias("pwrite64")]] ssize_t faulty_pwrite_alias(int, const void*, size_t, off_t) __asm__("pwrite");
int faulty_fcntl(int file, int command, long argument) __asm__("fcntl64");
[[gnu::alias("fcntl64")]] int faulty_fcntl_alias(int, int, long) __asm__("fcntl");
int faulty_fsync(int file) __asm__("fsync");
int faulty_rename(const char* from, const char* to) __asm__("rename");

ssize_t faulty_pwrite(int file, const void* bytes, size_t count, off_t offset) {
  if (call_is_due("pwrite")) {
    syscall(SYS_pwrite64, file, bytes, count / 2, offset);
    strike();
  }
  if (!disk_full || !lacks_room(file)) return syscall(SYS_pwrite64, file, bytes, count, offset);
  errno = ENOSPC;
  return -1;
}

int faulty_fcntl(int file, int command, long argument) {
  if (!without_locks || (command != F_OFD_SETLK && command != F_OFD_GETLK)) {
    return static_cast<int>(syscall(SYS_fcntl, file, command, argument));
  }
  errno = ENOSYS;
  return -1;
}

int faulty_fsync(int /*file*/) {
  if (call_is_due("fsync")) strike();
  return 0;  // what was written survives a kill without it
}

int faulty_rename(const char* from, const char* to) {
  if (call_is_due("rename")) strike();
  return renameat(AT_FDCWD, from, AT_FDCWD, to);
}
}

int main(int argc, char** argv) {
  try {
    const std::vector<std::string> arguments(argv + 1, argv + argc);
    if (arguments.size() > 2) fault = {arguments.at(2), arguments.at(3), std::stoi(arguments.at(4))};
    without_locks = fault.action == "hold_unlocked";
    run(arguments.at(0) == "toy" ? test::toy_expand : expand, read_job(arguments.at(1)));
    return 0;
  } catch (const std::exception& error) {
    std::cerr << "lcse: " << error.what() << '\n';
    const auto* known = dynamic_cast<const Error*>(&error);
    return static_cast<int>(known != nullptr ? known->status() : ExitStatus::failure);
  }
}
