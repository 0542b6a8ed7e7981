#include "drivers/coordinator/launch.hpp"

#include <gmock/gmock.h>

#include <map>

#include "drivers/coordinator/resources.hpp"
#include "tests/support/files.hpp"

namespace blockggm {
namespace {

Launch launch_with(const std::map<std::string, std::string>& variables, bool has_terminal = false) {
  return read_launch(
      [&](const char* name) {
        return variables.contains(name) ? variables.at(name).c_str() : nullptr;
      },
      has_terminal);
}

TEST(Launch, StartsMpiOnlyAmongSeveralRanks) {
  EXPECT_FALSE(launch_with({}).needs_mpi());
  EXPECT_FALSE(launch_with({{"OMPI_COMM_WORLD_SIZE", "1"}, {"PMIX_RANK", "0"}}).needs_mpi());
  EXPECT_FALSE(launch_with({{"PMI_RANK", "0"}, {"PMI_SIZE", "1"}}).needs_mpi());
  EXPECT_FALSE(launch_with({{"PMIX_RANK", "0"}, {"SLURM_STEP_NUM_TASKS", "1"}}).needs_mpi());
  EXPECT_TRUE(launch_with({{"PMIX_RANK", "0"}}).needs_mpi());
  // mpirun's own step has one task a node.
  const Launch within_slurm = launch_with({{"OMPI_COMM_WORLD_SIZE", "4"},
                                           {"OMPI_COMM_WORLD_RANK", "3"},
                                           {"SLURM_STEP_NUM_TASKS", "1"}});
  EXPECT_TRUE(within_slurm.needs_mpi());
  EXPECT_EQ(within_slurm.rank, 3);
}

TEST(Launch, TellsAShellFromTheRanksThatItStarts) {
  std::map<std::string, std::string> shell{{"SLURM_PTY_PORT", "4000"},
                                           {"PMI_RANK", "0"},
                                           {"PMI_SIZE", "4"},
                                           {"SLURM_STEP_NUM_TASKS", "4"}};
  EXPECT_EQ(launch_with(shell, true).kind, Launch::Kind::kAlone);
  EXPECT_TRUE(launch_with(shell, false).needs_mpi());
  shell["MPI_LOCALNRANKS"] = "4";
  EXPECT_TRUE(launch_with(shell, true).needs_mpi());
}

TEST(Launch, TellsLoneCopiesFromABatchScript) {
  EXPECT_EQ(launch_with({{"SLURM_NTASKS", "4"}, {"SLURM_PROCID", "0"}}).kind, Launch::Kind::kAlone);
  EXPECT_EQ(launch_with({{"SLURM_STEP_NUM_TASKS", "4"}}).kind, Launch::Kind::kLoneCopy);
}

GroupLimits limits_with(const std::map<std::string, std::string>& files) {
  const test::ScratchFolder root;
  for (const auto& [name, content] : files) {
    create_directories((root.path() / name).parent_path());
    root.write(name, content);
  }
  return control_group_limits(root.path());
}

TEST(ControlGroups, OfVersionOneGiveTheirTightestQuota) {
  const std::string cpu = "sys/fs/cgroup/cpu,cpuacct/";
  const GroupLimits limits =
      limits_with({{"proc/self/cgroup", "9:memory:/job\n5:cpuset:/\n4:cpu,cpuacct:/job/step\n"},
                   {cpu + "job/step/cpu.cfs_quota_us", "-1\n"},
                   {cpu + "job/step/cpu.cfs_period_us", "100000\n"},
                   {cpu + "job/cpu.cfs_quota_us", "150000\n"},
                   {cpu + "job/cpu.cfs_period_us", "50000\n"},
                   {"sys/fs/cgroup/memory/job/memory.limit_in_bytes", "1000\n"}});
  EXPECT_EQ(limits.cores, 3);
  EXPECT_EQ(limits.memory, 1000);
  // A container sees its own group at the top.
  EXPECT_EQ(limits_with({{"proc/self/cgroup", "4:cpuacct,cpu:/container/1\n"},
                         {"sys/fs/cgroup/cpu/cpu.cfs_quota_us", "200000"},
                         {"sys/fs/cgroup/cpu/cpu.cfs_period_us", "100000"}})
                .cores,
            2);
}

TEST(ControlGroups, OfVersionTwoDoTheSame) {
  const GroupLimits limits = limits_with({{"proc/self/cgroup", "0::/job/step\n"},
                                          {"sys/fs/cgroup/job/step/cpu.max", "max 100000\n"},
                                          {"sys/fs/cgroup/job/step/memory.max", "max\n"},
                                          {"sys/fs/cgroup/job/cpu.max", "400000 100000\n"}});
  EXPECT_EQ(limits.cores, 4);
  EXPECT_EQ(limits.memory, HUGE_VAL);
}

}  // namespace
}  // namespace blockggm
