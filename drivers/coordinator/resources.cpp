#include "drivers/coordinator/resources.hpp"

#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <fstream>
#include <iterator>
#include <sstream>
#include <string>
#include <thread>
#include <vector>

namespace blockggm {
namespace {

/// The numbers at the start of a file. "max" is none.
std::vector<double> numbers_in(const std::filesystem::path& path) {
  std::ifstream file(path);
  return {std::istream_iterator<double>(file), {}};
}

/// Tightens `limits` by those of one group. Version 1 writes −1 for no quota.
void heed_control_group(const std::filesystem::path& group, GroupLimits& limits) {
  for (const char* name : {"memory.max", "memory.limit_in_bytes"}) {
    for (const double bytes : numbers_in(group / name))
      limits.memory = std::min(limits.memory, bytes);
  }
  std::vector<double> quota;  // And then its period.
  for (const char* name : {"cpu.max", "cpu.cfs_quota_us", "cpu.cfs_period_us"}) {
    for (const double number : numbers_in(group / name)) quota.push_back(number);
  }
  if (quota.size() == 2 && quota[0] > 0) limits.cores = std::min(limits.cores, quota[0] / quota[1]);
}

double address_space_limit() {
  rlimit limit{};
  return getrlimit(RLIMIT_AS, &limit) == 0 ? static_cast<double>(limit.rlim_cur) : HUGE_VAL;
}

}  // namespace

// A line is "number:controllers:/group", and version 1 mounts each under its controllers' names.
GroupLimits control_group_limits(const std::filesystem::path& root) {
  GroupLimits limits;
  std::ifstream groups(root / "proc/self/cgroup");
  for (std::string number, controllers, path; std::getline(groups, number, ':') &&
                                              std::getline(groups, controllers, ':') &&
                                              std::getline(groups, path);) {
    std::vector<std::string> mounts{controllers};
    std::istringstream each(controllers);
    for (std::string one; std::getline(each, one, ',');) mounts.push_back(one);
    // In a container the top of the mount is the group itself.
    for (auto group = std::filesystem::path(path).relative_path();; group = group.parent_path()) {
      for (const auto& mount : mounts)
        heed_control_group(root / "sys/fs/cgroup" / mount / group, limits);
      if (group.empty()) break;
    }
  }
  return limits;
}

CpuMask affinity_mask([[maybe_unused]] int process) {
  CpuMask mask;
#ifdef __linux__
  std::array<cpu_set_t, CpuMask().size() / CPU_SETSIZE> sets{};
  if (sched_getaffinity(process, sizeof sets, sets.data()) != 0) return mask.set(0);
  for (std::size_t cpu = 0; cpu < mask.size(); ++cpu) {
    mask[cpu] = CPU_ISSET_S(cpu, sizeof sets, sets.data()) != 0;
  }
#else
  for (unsigned cpu = 0; cpu < std::max(1U, std::thread::hardware_concurrency()); ++cpu)
    mask.set(cpu);
#endif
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

Resources local_resources(std::span<const CpuMask> node, bool has_launcher) {
  const auto ranks = static_cast<double>(node.size());
  const GroupLimits limits = control_group_limits();
  Resources result;
  result.cores = static_cast<int>(
      std::clamp<double>(std::round(limits.cores / ranks), 1, core_share(affinity_mask(), node)));
  const char* asked = std::getenv("OMP_NUM_THREADS");
  const long threads = asked == nullptr ? 0 : std::strtol(asked, nullptr, 10);
  result.threads = threads > 0 ? static_cast<int>(std::min(threads, 4096L)) : result.cores;

  // The launcher itself is not bound. Under a scheduler its other cores may be another job's.
  if (has_launcher && std::getenv("SLURM_JOB_ID") == nullptr &&
      std::getenv("PBS_JOBID") == nullptr) {
    CpuMask used;
    for (const CpuMask& mask : node) used |= mask;
    const double cores =
        std::min(limits.cores, static_cast<double>(affinity_mask(getppid()).count()));
    result.unused_cores = std::max(0, static_cast<int>(cores) - static_cast<int>(used.count()));
  }
  const double memory =
      std::min(limits.memory, static_cast<double>(sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE)));
  result.memory = static_cast<std::int64_t>(std::min(memory / ranks, address_space_limit()));
  result.node_memory = static_cast<std::int64_t>(std::min(memory, address_space_limit()));
  return result;
}

}  // namespace blockggm
