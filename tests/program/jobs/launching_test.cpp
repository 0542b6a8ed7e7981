#include <csignal>
#include <thread>

#include "drivers/coordinator/resources.hpp"
#include "tests/program/jobs/job_case.hpp"

namespace blockggm::test {
namespace {

using testing::HasSubstr;

class Launching : public JobCase {
 protected:
  const std::string job = kShortFit + "--iterations 50 ";

  /// Runs `script` in a shell on each rank, with the program as $0.
  Outcome run_script(const std::string& script, int ranks) const {
    Words command = program({}, ranks);
    command.insert(command.end() - 1, {"sh", "-c", script});
    return Process(command, folder.path()).wait();
  }
};

TEST_F(Launching, CommandsThatDoNotSampleRunOnceAndMayBeRepeated) {
  const Outcome outcome = run_script("$0 --version && $0 fit --help >/dev/null && $0 --version", 2);
  EXPECT_EQ(outcome.status, 0) << outcome;
  EXPECT_EQ(outcome.out, run("--version").out + run("--version").out);
}

TEST_F(Launching, OneRankMaySampleTwice) {
  const Outcome outcome = run_script("$0 " + job + "-o a.h5 && $0 " + job + "-o b.h5", 1);
  ASSERT_EQ(outcome.status, 0) << outcome;
  expect_same_result("a.h5", "b.h5");
}

TEST_F(Launching, LoneCopiesAreRefusedUnlessTheyAreMeant) {
  const std::string copy = "SLURM_STEP_NUM_TASKS=4 $0 " + job;
  const Outcome refused = run_script(copy + "-o a.h5", 0);
  EXPECT_EQ(refused.status, 2);
  EXPECT_THAT(refused.err, testing::AllOf(HasSubstr("one of 4 copies"), HasSubstr("--mpi=pmix")));
  EXPECT_EQ(run_script(copy + "--shard 1/4 -o a.h5", 0).status, 0);
  EXPECT_EQ(run_script("BLOCKGGM_ALONE=1 " + copy + "-o b.h5", 0).status, 0);
}

TEST_F(Launching, ABindingThatIdlesCoresIsNoticedUnderAnyLauncher) {
  const CpuMask mask = affinity_mask();
  if (mask.count() < 2 || control_group_limits().cores < 2) GTEST_SKIP() << "there is one core";
  int core = 0;
  while (!mask[core]) ++core;
  // The shell stands for the launcher, and stays unbound.
  const auto launched = [&](const std::string& binding) {
    return run_script("unset SLURM_JOB_ID PBS_JOBID; PMI_RANK=0 PMI_SIZE=1 " + binding + " $0 " +
                          job + "--force -o a.h5; true",
                      0)
        .err;
  };
  EXPECT_THAT(launched("taskset -c " + std::to_string(core)), HasSubstr("of the cores idle"));
  EXPECT_THAT(launched(""), testing::Not(HasSubstr("idle")));
}

// A stopped process stands for a crashed node: it holds the lock, and does nothing.
TEST_F(Launching, ARequeuedJobOutwaitsTheLockOfADeadOne) {
  const std::string endless = kEndlessFit + "--threads 1 --resume -o a.h5";
  Process first(program(words(endless)), folder.path());
  await_file(first, "a.h5.work/live.ckpt");
  first.signal(SIGSTOP);
  Process second(program(words(endless)), folder.path());
  EXPECT_THAT(run(endless + " --wall-time 1", 75).err, HasSubstr("no sign of life"));
  const auto await_text = [&](const char* text) {
    while (second.running() && second.err().find(text) == std::string::npos)
      std::this_thread::sleep_for(std::chrono::milliseconds(10));
    EXPECT_THAT(second.err(), HasSubstr(text));
  };
  await_text("Waiting up to 15 minutes");
  first.signal(SIGKILL);
  await_text("1 rank and 1 thread");
  EXPECT_TRUE(second.running());
}

}  // namespace
}  // namespace blockggm::test
