#include "parallel/resources.hpp"

#include <fmt/format.h>
#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <fstream>
#include <map>
#include <numeric>
#include <thread>

namespace lcse {
namespace {

namespace fs = std::filesystem;

#ifdef __linux__
/// Room for 8192 CPUs.
using CpuMask = std::array<cpu_set_t, 8>;

CpuMask affinity() {
  CpuMask mask{};
  sched_getaffinity(0, sizeof(mask), mask.data());
  return mask;
}

std::vector<int> cpus_in(const CpuMask& mask) {
  std::vector<int> cpus;
  for (int cpu = 0; cpu < static_cast<int>(8 * sizeof(mask)); ++cpu) {
    if (CPU_ISSET_S(cpu, sizeof(mask), mask.data())) cpus.push_back(cpu);
  }
  return cpus.empty() ? std::vector{0} : cpus;
}

/// Asks for every CPU for a moment, to see which the system grants.
int count_unbound_cpus() {
  const CpuMask bound = affinity();
  CpuMask all{};
  for (std::size_t cpu = 0; cpu < 8 * sizeof(all); ++cpu) CPU_SET_S(cpu, sizeof(all), all.data());
  sched_setaffinity(0, sizeof(all), all.data());
  const std::size_t count = cpus_in(affinity()).size();
  sched_setaffinity(0, sizeof(bound), bound.data());
  return static_cast<int>(count);
}

std::vector<int> allowed_cpus() { return cpus_in(affinity()); }
#else
// Elsewhere a process is not bound.
int count_unbound_cpus() { return static_cast<int>(std::max(1U, std::thread::hardware_concurrency())); }

std::vector<int> allowed_cpus() {
  std::vector<int> cpus(count_unbound_cpus());
  std::iota(cpus.begin(), cpus.end(), 0);
  return cpus;
}
#endif

/// The folders of this process's control group and its ancestors, for versions 1 and 2.
std::vector<fs::path> control_groups(const std::string& controller) {
  std::vector<fs::path> folders;
  std::ifstream list("/proc/self/cgroup");
  for (std::string number, controllers, group;
       std::getline(list, number, ':') && std::getline(list, controllers, ':') && std::getline(list, group);) {
    if (!controllers.empty() && ("," + controllers + ",").find("," + controller + ",") == std::string::npos) continue;
    folders.push_back(fs::path("/sys/fs/cgroup") / controllers);
    for (const fs::path& part : fs::path(group).relative_path()) folders.push_back(folders.back() / part);
  }
  return folders;
}

/// The number in a limit file, which may also be missing or say "max" or -1.
double read_limit(const fs::path& path) {
  double limit = 0;
  return std::ifstream(path) >> limit && limit > 0 ? limit : unlimited;
}

double read_cpu_quota() {
  double cores = unlimited;
  for (const fs::path& group : control_groups("cpu")) {
    double quota = 0;
    double period = 0;
    if (!(std::ifstream(group / "cpu.max") >> quota >> period)) {
      std::ifstream(group / "cpu.cfs_quota_us") >> quota;
      std::ifstream(group / "cpu.cfs_period_us") >> period;
    }
    if (quota > 0 && period > 0) cores = std::min(cores, quota / period);
  }
  return cores;
}

/// The bytes in a line such as "MemAvailable: 123 kB".
std::optional<double> read_kilobytes(const char* path, const std::string& label) {
  std::ifstream file(path);
  double kilobytes = 0;
  for (std::string word; file >> word;) {
    if (word == label && file >> kilobytes) return 1024 * kilobytes;
  }
  return std::nullopt;
}

double read_node_memory() {
  double bytes = read_kilobytes("/proc/meminfo", "MemAvailable:").value_or(unlimited);
  for (const fs::path& group : control_groups("memory")) {
    bytes = std::min({bytes, read_limit(group / "memory.max"), read_limit(group / "memory.limit_in_bytes")});
  }
  return bytes;
}

/// What a limit of `ulimit` leaves, given the line of /proc/self/status that counts against it.
double read_allowance(decltype(RLIMIT_AS) resource, const std::string& label) {
  rlimit limit{};
  if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return unlimited;
  return std::max(0.0, static_cast<double>(limit.rlim_cur) - read_kilobytes("/proc/self/status", label).value_or(0));
}

struct Node {
  int ranks = 0;
  std::string table_memory;  // that of its first rank
  std::map<int, int> ranks_on_cpu;
};

/// A rank's part of the CPUs that it may run on.
double share_of_cores(const Placement& rank, const Node& node) {
  double share = 0;
  for (const int cpu : rank.cpus) share += 1.0 / node.ranks_on_cpu.at(cpu);
  return std::min(share, rank.cpu_quota / node.ranks);
}

std::string advice_on_binding(const Placement& first, const Node& node) {
  const auto usable = static_cast<std::size_t>(std::min<double>(first.unbound_cpus, first.cpu_quota));
  if (node.ranks_on_cpu.size() >= usable) return "";
  return fmt::format(
      "the ranks on {} are bound to {} of its {} cores, which leaves the rest idle; start more ranks, or use "
      "'mpirun --bind-to none'",
      first.host, node.ranks_on_cpu.size(), usable);
}

}  // namespace

std::string host_name() {
  std::array<char, 256> host{};
  gethostname(host.data(), host.size() - 1);
  return host.data();
}

Placement Placement::of_this_process() {
  return {host_name(),          allowed_cpus(),
          count_unbound_cpus(), read_cpu_quota(),
          read_node_memory(),   std::min(read_allowance(RLIMIT_AS, "VmSize:"), read_allowance(RLIMIT_DATA, "VmData:"))};
}

Resources plan_resources(const std::vector<Placement>& ranks, std::optional<int> threads) {
  std::map<std::string, Node> nodes;
  for (const Placement& rank : ranks) {
    Node& node = nodes[rank.host];
    if (++node.ranks == 1) node.table_memory = rank.table_memory;
    for (const int cpu : rank.cpus) ++node.ranks_on_cpu[cpu];
  }
  Resources resources;
  for (const Placement& rank : ranks) {
    const Node& node = nodes.at(rank.host);
    const double cores = share_of_cores(rank, node);
    resources.threads.push_back(threads.value_or(std::max(1, static_cast<int>(cores + 0.01))));
    resources.cores += std::min<double>(cores, resources.threads.back());
    resources.table_memory.push_back(node.ranks > 1 ? node.table_memory : "");
    const double memory = std::min(rank.node_memory / node.ranks, rank.process_memory);
    if (memory > resources.memory) continue;
    resources.memory = memory;
    // A limit on one process counts common tables in full.
    resources.sharers =
        node.table_memory.empty() || rank.process_memory < rank.node_memory / node.ranks ? 1 : node.ranks;
  }
  resources.advice = advice_on_binding(ranks.front(), nodes.at(ranks.front().host));
  return resources;
}

double peak_memory() {
  if (const std::optional<double> bytes = read_kilobytes("/proc/self/status", "VmHWM:")) return *bytes;
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
#ifdef __APPLE__
  return static_cast<double>(usage.ru_maxrss);
#else
  return 1024 * static_cast<double>(usage.ru_maxrss);
#endif
}

}  // namespace lcse
