#include <cmath>
#include <csignal>

#include "drivers/saved/saved_run.hpp"
#include "io/hdf5/file.hpp"
#include "tests/program/jobs/job_case.hpp"

namespace blockggm::test {
namespace {

using testing::HasSubstr;

class Resuming : public JobCase {
 protected:
  const std::string job = kShortFit + "--iterations 300 ";

  /// Leaves a.h5.work with a step or so of each chain.
  void interrupt() const { run(job + "--threads 3 --wall-time 0.001 -o a.h5", 75); }

  void finish_and_compare() const {
    run(job + "--resume -o a.h5");
    run(job + "--force -o whole.h5");
    expect_same_result("whole.h5", "a.h5");
    EXPECT_FALSE(exists(path("a.h5.work")));
  }

  /// Runs the program where no file can grow past `bytes`, as on a full disk.
  Outcome run_short_of_room(const std::string& arguments, std::uintmax_t bytes) const {
    Words command = program(words(arguments));
    command.insert(command.begin(), {"prlimit", "--fsize=" + std::to_string(bytes)});
    return Process(command, folder.path()).wait();
  }
};

TEST_F(Resuming, StartsAfreshWithNothingAndDoesNothingWhenFinished) {
  run(job + "--resume -o a.h5");
  const auto before = files_at("a.h5");
  EXPECT_THAT(run(job + "--resume -o a.h5").err, HasSubstr("finished already"));
  expect_refusal(job + "-o a.h5", "--force");
  EXPECT_TRUE(files_at("a.h5") == before);
  EXPECT_THAT(run("status a.h5").out, HasSubstr("finished\nProgress: 100% (3 of 3 tasks done)"));
}

TEST_F(Resuming, AnExtendedRunEqualsALongOne) {
  const std::tuple<std::string, const char*, const char*> cases[] = {
      {"fit cycles.csv --burn-in 20 --max-draws 10 ", "--iterations 70 --chains 2",
       "--iterations 200 --chains 3"},
      {kShortStudy, "--iterations 30 --replicates 1 --methods bdrj", "--iterations 50"},
      {kShortDraws, "--draws 400", "--draws 700"}};
  for (const auto& [command, small, large] : cases) {
    run(command + small + " --force -o a.h5");
    run(command + large + " --resume -o a.h5");
    run(command + large + " --force -o whole.h5");
    expect_same_result("whole.h5", "a.h5");
    expect_refusal(command + small + " --resume -o a.h5", "may only grow");
  }
}

TEST_F(Resuming, ChangedDataOrSettingsAreNamed) {
  interrupt();
  const auto before = files_at("a.h5.work");
  const std::pair<const char*, const char*> cases[] = {
      {"--seed 2", "--seed (1, then 2)"}, {"--thin 2", "--thin (1, then 2)"},
      {"--theta 0.1", "--theta"},         {"--no-center", "the data"},
      {"--sampler bdrj", "--sampler"},    {"--shard 1/2", "--shard"}};
  for (const auto& [change, named] : cases)
    expect_refusal(job + "--resume -o a.h5 " + change, named);
  expect_refusal(kShortDraws + "--draws 5 --resume -o a.h5", "the command (fit, then gwishart)");
  expect_refusal(job + "-o a.h5", "unfinished run");
  EXPECT_TRUE(files_at("a.h5.work") == before);
  finish_and_compare();
}

TEST_F(Resuming, ForceKeepsTheOldResultUntilTheNewOneIsWhole) {
  run(job + "--seed 9 -o a.h5");
  const auto old = files_at("a.h5");
  const Outcome stopped = run(job + "--force --wall-time 0.001 -o a.h5", 75);
  EXPECT_THAT(stopped.err, HasSubstr("--iterations 300 --wall-time 0.001 -o a.h5 --resume"));
  EXPECT_TRUE(files_at("a.h5") == old);
  finish_and_compare();
}

TEST_F(Resuming, SignalsCheckpointAndExitWith75) {
  const std::tuple<int, const char*, int> cases[] = {{SIGUSR1, "SIGUSR1", 0},
                                                     {SIGTERM, "SIGTERM", 0},
                                                     {SIGINT, "SIGINT", 0},
                                                     {SIGUSR1, "SIGUSR1", 2}};
  for (const auto& [number, name, ranks] : cases) {
    std::filesystem::remove_all(path("a.h5.work"));
    Process process(program(words(kEndlessFit + "--threads 1 -o a.h5"), ranks), folder.path());
    await_file(process, "a.h5.work/live.ckpt");
    process.signal(number);
    const Outcome outcome = process.wait();
    EXPECT_EQ(outcome.status, 75) << outcome;
    EXPECT_THAT(outcome.err, HasSubstr(std::string("Stopped by ") + name));
    EXPECT_THAT(outcome.err, HasSubstr("--resume"));
    EXPECT_TRUE(exists(path(ranks == 2 ? "a.h5.work/task.1.2.ckpt" : "a.h5.work/task.1.1.ckpt")));
  }
}

TEST_F(Resuming, ARunningJobCanBeWatchedButNotJoined) {
  Process process(program(words(kEndlessFit + "--threads 1 --checkpoint-every 0.2s -o a.h5")),
                  folder.path());
  await_file(process, "a.h5.work/task.1.1.ckpt");
  const std::string status = run("status a.h5").out;
  EXPECT_THAT(status, HasSubstr("running, as process " + std::to_string(process.id())));
  EXPECT_THAT(status, testing::ContainsRegex("chain 1 +running .*chain 2 +waiting"));
  EXPECT_THAT(status, HasSubstr("Time left: about"));
  EXPECT_THAT(run("summary a.h5").out, testing::ContainsRegex("[Uu]nfinished|UNFINISHED"));
  expect_refusal(kEndlessFit + "-o a.h5", "another job");
  expect_refusal(kEndlessFit + "--force -o a.h5", "another job");
  EXPECT_TRUE(process.running());
  process.signal(SIGKILL);
  process.wait();
  EXPECT_THAT(run("status a.h5").out, HasSubstr("stopped"));
  expect_refusal("status absent.h5", "no result or unfinished run");
}

TEST_F(Resuming, DamagedCheckpointsAreNamedAndCostOnlyTheirOwnWork) {
  interrupt();
  for (const std::string name : {"a.h5.work/task.1.2.ckpt", "a.h5.work/input.ckpt"}) {
    const std::string good = file_content(path(name));
    std::string flipped = good, newer = good;
    flipped[good.size() - 9] ^= 1;
    newer[8] = 99;
    const std::pair<std::string, const char*> cases[] = {
        {good.substr(0, good.size() / 2), "truncated"},
        {flipped, "corrupt"},
        {newer, "format_version 99"},
        {"some other file", "not a blockggm"}};
    for (const auto& [content, cause] : cases) {
      folder.write(name, content);
      const auto before = files_at("a.h5.work");
      EXPECT_THAT(run(job + "--resume -o a.h5", 2).err,
                  testing::AllOf(HasSubstr(name), HasSubstr(cause)));
      EXPECT_TRUE(files_at("a.h5.work") == before);
    }
    std::filesystem::remove(path(name));
  }
  finish_and_compare();
}

TEST_F(Resuming, ADamagedBatchIsNamedAndCostsOnlyItsOwnWork) {
  const std::string study = kShortStudy + "--target-mcse 0.03 --iterations 100 --resume -o ";
  for (int start = 0; start < 3; ++start) run(study + "a.h5 --threads 3 --wall-time 0.001", 75);
  const std::string name = "a.h5.work/batch.1.ckpt";  // It has the inputs of the later ones' tasks.
  folder.write(name, file_content(path(name)).substr(0, 500));
  const auto before = files_at("a.h5.work");
  expect_refusal(study + "a.h5", name + ": it is truncated");
  EXPECT_TRUE(files_at("a.h5.work") == before);
  std::filesystem::remove(path(name));
  run(study + "a.h5", 0, 3);
  run(study + "whole.h5");
  expect_same_result("whole.h5", "a.h5");
}

TEST_F(Resuming, ARunThatWasBegunWithoutItsDoubtsGainsThem) {
  copy(fixture("tables/missing-code-9999.csv"), path("coded.csv"));
  const std::string fit = "fit coded.csv --burn-in 20 --iterations 50 --resume -o a.h5";
  run(fit + " --wall-time 0.001", 75);
  const WorkFolder work(path("a.h5"));
  auto input = loaded<FitInput>(read_record(work, "input"));
  ASSERT_THAT(std::exchange(input.problem.findings, {}),
              testing::Contains(testing::Field(&Finding::code, "missing-code")));
  work.write("input", entry_of(input));
  EXPECT_THAT(run(fit).out, HasSubstr("IN DOUBT"));
}

TEST_F(Resuming, EveryLateStartOfAStudyGains) {
  const std::string study = kShortStudy + "--replicates 1 --iterations 2 --threads 2 --resume -o ";
  // Its four chains have 22 steps each.
  for (int start = 0; !exists(path("a.h5")); ++start) {
    ASSERT_LT(start, 4 * 22);
    run_program(folder, study + "a.h5 --wall-time 0.001");
  }
  run(study + "whole.h5");
  expect_same_result("whole.h5", "a.h5");
}

TEST_F(Resuming, FilesThatAreNotOursOrAreNewerAreLeftAlone) {
  folder.write("text.h5", "notes");
  hdf5::File::create(path("other.h5")).set_text("title", "other");
  hdf5::File::create(path("newer.h5")).set_integer("format_version", 99);
  for (const std::string name : {"text.h5", "other.h5", "newer.h5"}) {
    const auto before = files_at(name);
    const char* cause = name == "newer.h5" ? "format_version 99" : "not a blockggm result";
    expect_refusal(job + "--resume -o " + name, cause);
    expect_refusal("status " + name, cause);
    EXPECT_TRUE(files_at(name) == before);
  }
  create_directory(path("a.h5.work"));
  folder.write("a.h5.work/notes.txt", "mine");
  run(job + "--force -o a.h5");
  EXPECT_EQ(file_content(path("a.h5.work/notes.txt")), "mine");
}

TEST_F(Resuming, ARankOutOfMemorySaysSoAndLosesNoCheckpoint) {
  const std::string endless = kEndlessFit + "--threads 1 --checkpoint-every 0.1s -o a.h5";
  Words command = program(words(endless), 2);
  command.insert(command.begin(), {"env", "LD_PRELOAD=" BLOCKGGM_SCARCE_MEMORY});
  Process process(command, folder.path());
  await_file(process, "a.h5.work/task.1.2.ckpt");
  folder.write("starve", "");
  const Outcome outcome = process.wait();
  EXPECT_EQ(outcome.status, 1) << outcome;
  EXPECT_THAT(outcome.err, HasSubstr("rank 1 cannot go on: out of memory"));
  EXPECT_TRUE(exists(path("a.h5.work/task.1.2.ckpt")));
  run(endless + " --resume --wall-time 0.001", 75);
}

TEST_F(Resuming, AFullDiskLosesNoCheckpoint) {
  interrupt();
  const std::string name = "a.h5.work/task.1.1.ckpt";
  const auto before = files_at(name);
  const Outcome sampling = run_short_of_room(job + "--resume -o a.h5", 4096);
  EXPECT_EQ(sampling.status, 1) << sampling;
  EXPECT_THAT(sampling.err, testing::AllOf(HasSubstr("cannot write"), HasSubstr("--resume")));
  EXPECT_TRUE(files_at(name) == before);

  run(job + "-o whole.h5");
  const Outcome writing =
      run_short_of_room(job + "--resume -o a.h5", file_size(path("whole.h5")) / 2);
  EXPECT_EQ(writing.status, 1) << writing;
  EXPECT_THAT(writing.err, HasSubstr("result.h5.tmp"));
  EXPECT_FALSE(exists(path("a.h5")));
  finish_and_compare();
}

TEST_F(Resuming, ANumericalFailureIsRecordedAndTheOtherTasksFinish) {
  folder.write("pair.ini",
               "[data]\np = 2\nn = 10\ngroup-size = 1\ntheta = 0.5\n[method collapsed]\n");
  for (const std::string set : {"01", "02", "03"}) {
    folder.write(set + ".graph.csv", "0,1\n1,0\n");
    folder.write(set + ".scatter.csv",
                 set == "02" ? "1e20,1.0000001e20\n1.0000001e20,1e20\n" : "10,8\n8,10\n");
  }
  const std::string study = "experiment pair.ini --data-dir . --iterations 50 --resume -o a.h5";
  EXPECT_THAT(run(study, 1, 2).err, HasSubstr("4 of 12 tasks failed numerically"));
  EXPECT_THAT(numbers("a.h5", "scores/f1"), testing::ElementsAre(1, testing::IsNan(), 1));
  EXPECT_THAT(run("status a.h5").out, testing::ContainsRegex("collapsed/02 chain 1 +failed"));
  folder.write("03.scatter.csv", "10,7\n7,10\n");
  expect_refusal(study, "the data of set 03");
}

TEST_F(Resuming, KeepsTheEarlierResultWhenAnExtensionFails) {
  run(job + "-o a.h5");
  const std::string earlier = file_content(path("a.h5"));
  const std::string longer = kShortFit + "--iterations 3000 --resume -o a.h5";
  run(longer + " --threads 3 --wall-time 0.001", 75);
  WorkFolder(path("a.h5")).write("task.1.2", {{.steps = 400, .failure = "a breakdown"}, {}});

  const std::string message = run(longer, 1).err;
  EXPECT_THAT(message, HasSubstr("the earlier result is kept as a.h5.before"));
  EXPECT_THAT(message, HasSubstr("chain 2: a breakdown"));
  EXPECT_TRUE(file_content(path("a.h5.before")) == earlier);
  EXPECT_THAT(numbers("a.h5", "state/steps"), testing::IsSupersetOf({3050, 400, 3050}));
}

}  // namespace
}  // namespace blockggm::test
