#pragma once

#include <bitset>
#include <cmath>
#include <cstdint>
#include <filesystem>
#include <span>

namespace blockggm {

using CpuMask = std::bitset<4096>;

/// What one rank may use. It crosses ranks as plain bytes.
struct Resources {
  int cores = 1;                 ///< Its share of the cores.
  int threads = 1;               ///< To use unless told otherwise: OMP_NUM_THREADS, or `cores`.
  int unused_cores = 0;          ///< On its node, where mpirun's binding leaves them to no rank.
  std::int64_t memory = 0;       ///< Its share of the node's bytes.
  std::int64_t node_memory = 0;  ///< The bytes that it could have if the other ranks were idle.
};

/// Of the process with that number, or of this one.
CpuMask affinity_mask(int process = 0);

/// The cores of `mine`, each divided among the ranks of `node` that may run on it. At least 1.
int core_share(const CpuMask& mine, std::span<const CpuMask> node);

/// What a process's control group and its ancestors allow it, in either version of their interface.
struct GroupLimits {
  double cores = HUGE_VAL;
  double memory = HUGE_VAL;
};
/// Of this process, from /proc and /sys under `root`.
GroupLimits control_group_limits(const std::filesystem::path& root = "/");

/// This process's resources, given the masks of all ranks on its node, its own included. Heeds the
/// limits of its control group and on its address space.
Resources local_resources(std::span<const CpuMask> node, bool has_launcher);

}  // namespace blockggm
