#include "drivers/coordinator/coordinator.hpp"

#include <gmock/gmock.h>

#include <cmath>

#include "drivers/coordinator/clock.hpp"
#include "drivers/coordinator/server.hpp"
#include "drivers/run/capacity.hpp"
#include "drivers/saved/progress.hpp"
#include "tests/support/program.hpp"

namespace blockggm {
namespace {

using testing::HasSubstr;

/// Outside mpirun, runs the current test again on two ranks, and returns true.
bool handed_to_two_ranks() {
  if (std::getenv("BLOCKGGM_TEST_RANKS") != nullptr) return false;
  const auto* info = testing::UnitTest::GetInstance()->current_test_info();
  test::Words command = test::program({}, 2);
  command.back() = std::filesystem::read_symlink("/proc/self/exe");
  command.insert(command.begin() + 1, "BLOCKGGM_TEST_RANKS=2");
  command.push_back(std::string("--gtest_filter=") + info->test_suite_name() + "." + info->name());
  command.emplace_back("--gtest_color=no");
  const test::Outcome outcome = test::Process(command, ".").wait();
  EXPECT_EQ(outcome.status, 0) << outcome;
  EXPECT_THAT(outcome.out, HasSubstr("[  PASSED  ] 1 test"));
  return true;
}

TEST(Network, LongMessagesCrossInPartsAndInOrder) {
  if (handed_to_two_ranks()) return;
  Network network(read_launch(), 50'000);
  ASSERT_EQ(network.size(), 2);
  const auto message = [](int rank, std::size_t size) {
    Rng rng(rank + size);
    Bytes bytes(size);
    for (auto& byte : bytes) byte = static_cast<std::uint8_t>(rng());
    return bytes;
  };
  const std::size_t sizes[] = {170'000, 0, 50'000, 100'000, 50'001, 1};
  const int other = 1 - network.rank();
  for (const auto size : sizes) network.send(other, message(network.rank(), size));
  for (const auto size : sizes) {
    auto received = network.receive();
    for (; !received; received = network.receive()) sleep_seconds(1e-3);
    EXPECT_EQ(received->rank, other);
    EXPECT_TRUE(received->bytes == message(other, size)) << size;
  }
}

/// An endless task, and then one whose input is damaged.
struct SpoiledAgenda final : Agenda {
  int given = 0;
  std::vector<TaskNews> ended;

  bool has_next() const override { return given < 2; }
  bool must_go_on() const override { return false; }
  int backlog() const override { return 2 - given; }
  Assignment next() override {
    const DrawInput input{{Graph(2), 3, Matrix::Identity(2, 2)}, {"a", "b"}};
    const Bytes bytes = given == 0 ? pack(save(input)) : Bytes{1, 2, 3};
    return {given++,
            Stretch{{DrawSettings{}, Rng(1), 0}, bytes, {}, std::int64_t{1} << 40, HUGE_VAL}};
  }
  void record(const TaskNews& report) override {
    if (report.kind == TaskNews::Kind::kEnded) ended.push_back(report);
  }
  std::string name_of(int task) const override { return "task " + std::to_string(task); }
  bool tick() override { return false; }
};

TEST(Coordinator, AnErrorOnAnotherRankSavesTheOtherTasksAndIsThrown) {
  if (handed_to_two_ranks()) return;
  Network network(read_launch());
  if (network.rank() != 0) return serve(network);
  SpoiledAgenda agenda;
  const auto run = [&] { coordinate(network, {{1, 1}, {1, 1}}, HUGE_VAL, agenda); };
  EXPECT_THAT(run, testing::ThrowsMessage<Refusal>(HasSubstr("task 1, on rank 1: the saved")));
  dismiss_servers(network);
  ASSERT_EQ(agenda.ended.size(), 1U);
  const Entry& saved = agenda.ended.front().entry;
  EXPECT_EQ(std::ssize(loaded<DrawChunk>(unpack(saved.body)).entries), 2 * saved.progress.steps);
}

TEST(Resources, CoresAreDividedAmongTheRanksThatMayUseThem) {
  const CpuMask low(0x0F), high(0xF0), all(0xFF);
  EXPECT_EQ(core_share(low, std::vector{low, high}), 4);
  EXPECT_EQ(core_share(all, std::vector(3, all)), 2);
  EXPECT_EQ(core_share(all, std::vector{all, low}), 6);
  EXPECT_EQ(core_share(all, std::vector(32, all)), 1);
}

TEST(Capacity, MemoryLimitsTheTasksAtOnceButNotTheThreads) {
  const std::vector<Resources> ranks{{8, 8, 0, 1000, 2000}, {8, 8, 0, 100, 100}};
  const auto capacities = plan_capacity(ranks, {}, {300, 0});
  EXPECT_EQ(capacities[0].tasks, 3);
  EXPECT_EQ(capacities[0].threads, 8);
  EXPECT_EQ(capacities[1].tasks, 0);
  EXPECT_EQ(plan_capacity(ranks, 2, {300, 0})[0].tasks, 2);
  EXPECT_THROW(plan_capacity(ranks, {}, {1001, 0}), Refusal);
  EXPECT_THROW(plan_capacity(ranks, {}, {1, 2001}), Refusal);
}

Job study_of(int replicates, int methods, Shard shard) {
  Job job;
  job.kind = JobKind::kStudy;
  blockggm::Run& run = job.runs.emplace_back();
  run.shard = shard;
  for (int i = 0; i < replicates; ++i) run.data_sets.push_back({std::to_string(i), "", ""});
  for (int i = 0; i < methods; ++i) {
    run.methods.push_back({"", "m" + std::to_string(i), "", ChainSettings{}, 2, 100, 0});
  }
  return job;
}

TEST(Shards, PartitionTheTasksEvenlyAndKeepThemWhenExtended) {
  Rng rng(3);
  for (int trial = 0; trial < 50; ++trial) {
    const int replicates = 1 + rng.below(9), methods = 1 + rng.below(5), shards = 1 + rng.below(12);
    std::multiset<std::string> all;
    for (int index = 1; index <= shards; ++index) {
      const Job job = study_of(replicates, methods, {index, shards});
      const Job longer = study_of(replicates + 3, methods, {index, shards});
      const TaskList list(job), longer_list(longer);
      EXPECT_LT(std::abs(count(list.fits()) - 1.0 * replicates * methods / shards), 1);
      for (int i = 0; i < count(list.tasks()); ++i) {
        all.insert(list.tasks()[i].entry());
        EXPECT_EQ(list.tasks()[i].entry(), longer_list.tasks()[i].entry());
      }
    }
    EXPECT_EQ(count(all), 2 * replicates * methods);
    EXPECT_EQ(std::adjacent_find(all.begin(), all.end()), all.end());
  }
}

TEST(Outlook, JudgesEachMethodByItsOwnPace) {
  const Job job = study_of(1, 3, {});
  const std::vector<TaskProgress> progress{{100, 1, ""},      {0, 0, ""}, {10, 2, ""},
                                           {10, 2, "failed"}, {0, 0, ""}, {0, 0, ""}};
  const Outlook outlook = make_outlook(TaskList(job), progress, std::vector<std::int64_t>(6, 100));
  EXPECT_EQ(outlook.ended, 2);
  // 1 s and 18 s in the methods that have begun, whose four tasks come to 6 s each.
  EXPECT_DOUBLE_EQ(outlook.cpu_seconds_left.value_or(0), 1 + 18 + 2 * 6);
}

TEST(Rounds, GrowByHalfUpToTheLimit) {
  const std::pair<int, int> cases[] = {{-5, 100},  {100, 100}, {101, 150},
                                       {151, 225}, {226, 300}, {301, 300}};
  for (const auto& [iterations, rung] : cases)
    EXPECT_EQ((StoppingRule{100, 300}.round_at_least(iterations)), rung);
}

}  // namespace
}  // namespace blockggm
