#include "drivers/coordinator/resources.hpp"

#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <string>

namespace blockggm {
namespace {

/// The tightest limit in the file `name` of this process's control group and its ancestors: the
/// file's first number, divided by its second if it has one.
double control_group_limit(const std::string& controller, const std::string& name) {
  double limit = HUGE_VAL;
  std::ifstream groups("/proc/self/cgroup");
  const std::string mark = ":" + controller + ":/";
  for (std::string line; std::getline(groups, line);) {
    const auto at = line.find(mark);
    if (at == std::string::npos) continue;
    const std::filesystem::path root = std::filesystem::path("/sys/fs/cgroup") / controller;
    for (std::filesystem::path group = line.substr(at + mark.size());;
         group = group.parent_path()) {
      std::ifstream file(root / group / name);
      double amount = 0;
      double period = 0;
      if (file >> amount) limit = std::min(limit, file >> period ? amount / period : amount);
      if (!group.has_relative_path()) break;
    }
  }
  return limit;
}

double node_memory_limit() {
  const auto installed = static_cast<double>(sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE));
  return std::min({installed, control_group_limit("", "memory.max"),
                   control_group_limit("memory", "memory.limit_in_bytes")});
}

double address_space_limit() {
  rlimit limit{};
  return getrlimit(RLIMIT_AS, &limit) == 0 ? static_cast<double>(limit.rlim_cur) : HUGE_VAL;
}

}  // namespace

CpuMask affinity_mask() {
  CpuMask mask;
  std::array<cpu_set_t, CpuMask().size() / CPU_SETSIZE> sets{};
  if (sched_getaffinity(0, sizeof sets, sets.data()) != 0) return mask.set(0);
  for (std::size_t cpu = 0; cpu < mask.size(); ++cpu) {
    mask[cpu] = CPU_ISSET_S(cpu, sizeof sets, sets.data()) != 0;
  }
  return mask;
}

int core_share(const CpuMask& mine, std::span<const CpuMask> node) {
  double share = 1e-6;
  for (std::size_t cpu = 0; cpu < mine.size(); ++cpu) {
    if (!mine[cpu]) continue;
    const auto users =
        std::count_if(node.begin(), node.end(), [&](auto& mask) { return mask[cpu]; });
    share += 1.0 / static_cast<double>(users);
  }
  return std::max(1, static_cast<int>(share));
}

Resources local_resources(std::span<const CpuMask> node) {
  const auto ranks = static_cast<double>(node.size());
  const double quota = control_group_limit("", "cpu.max");
  Resources result;
  result.cores = static_cast<int>(
      std::clamp<double>(std::round(quota / ranks), 1, core_share(affinity_mask(), node)));
  const char* asked = std::getenv("OMP_NUM_THREADS");
  const long threads = asked == nullptr ? 0 : std::strtol(asked, nullptr, 10);
  result.threads = threads > 0 ? static_cast<int>(std::min(threads, 4096L)) : result.cores;

  // Under a scheduler the other cores may well be another job's.
  if (std::getenv("OMPI_MCA_orte_bound_at_launch") != nullptr &&
      std::getenv("SLURM_JOB_ID") == nullptr && std::getenv("PBS_JOBID") == nullptr) {
    CpuMask used;
    for (const CpuMask& mask : node) used |= mask;
    const double cores = std::min(quota, static_cast<double>(sysconf(_SC_NPROCESSORS_ONLN)));
    result.unused_cores = std::max(0, static_cast<int>(cores) - static_cast<int>(used.count()));
  }
  const double memory = node_memory_limit();
  result.memory = static_cast<std::int64_t>(std::min(memory / ranks, address_space_limit()));
  result.node_memory = static_cast<std::int64_t>(std::min(memory, address_space_limit()));
  return result;
}

}  // namespace blockggm
