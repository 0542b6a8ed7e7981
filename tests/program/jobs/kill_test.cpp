// Kills real processes at seeded moments. BLOCKGGM_KILLS sets how many.

#include <poll.h>
#include <sys/inotify.h>
#include <unistd.h>

#include <csignal>
#include <iostream>

#include "core/base/random.hpp"
#include "io/checkpoint/work_folder.hpp"
#include "io/checkpoint/work_lock.hpp"
#include "tests/program/jobs/job_case.hpp"

namespace blockggm::test {
namespace {

/// Moments are counted in the files that the job creates, so they hold on a machine of any speed.
struct KillMoment {
  const char* file_prefix;
  int occurrence;
  int microseconds_later;
};

KillMoment draw_kill_moment(int kill, Rng& rng) {
  switch (kill % 6) {
    case 0:
      return {"task", 1 + rng.below(2), 0};
    case 1:
      return {"job", 1, rng.below(3000)};
    case 2:
    case 3:
      return {"task", 1 + rng.below(8), rng.below(8000)};
    case 4:
      return {"task", 1 + rng.below(8), 0};
    default:
      return {"result", 1, rng.below(20000)};
  }
}

/// Returns false if the process ended first.
bool await_kill_moment(const Descriptor& watcher, const Process& process, KillMoment moment) {
  alignas(inotify_event) char events[4096];
  while (moment.occurrence > 0) {
    pollfd waiting{watcher.number(), POLLIN, 0};
    if (poll(&waiting, 1, 20) <= 0) {
      if (!process.running()) return false;
      continue;
    }
    const ssize_t size = read(watcher.number(), events, sizeof events);
    for (ssize_t at = 0; at < size;) {
      const auto* event = reinterpret_cast<const inotify_event*>(events + at);
      const std::string_view name = event->len > 0 ? event->name : "";
      if ((name.starts_with("batch") ? "task" : name).starts_with(moment.file_prefix))
        --moment.occurrence;
      at += static_cast<ssize_t>(sizeof(inotify_event) + event->len);
    }
  }
  if (moment.microseconds_later > 0) usleep(moment.microseconds_later);
  return true;
}

/// Kills the program itself, or each rank that a launcher has started, directly or by a proxy.
void kill_ranks(const std::string& id) {
  const Words children = words(file_content("/proc/" + id + "/task/" + id + "/children"));
  for (const std::string& child : children) kill_ranks(child);
  if (children.empty()) kill(std::stoi(id), SIGKILL);
}

class Killing : public JobCase {
 protected:
  static constexpr int kBurnIn = 3000;
  int in_burn_in = 0, in_checkpoint_write = 0, in_result_write = 0;

  /// Returns whether it killed the job before its end.
  bool run_until_killed(const std::string& job, int kill, Rng& rng) {
    const WorkFolder work(path("a.h5"));
    create_directory(work.path());
    const Descriptor watcher(inotify_init1(IN_CLOEXEC));
    inotify_add_watch(watcher.number(), work.path().c_str(), IN_CREATE | IN_MODIFY);
    const int ranks = rng.below(4) == 0 ? 2 + rng.below(2) : 0;
    const auto began = std::filesystem::file_time_type::clock::now();
    const char* interval = job.find("--replicates 12") == job.npos ? "0.005s" : "0.05s";
    Process process(program(words(job + " --resume -o a.h5 --checkpoint-every " + interval +
                                  " --threads " + std::to_string(1 + rng.below(2))),
                            ranks),
                    folder.path());
    if (await_kill_moment(watcher, process, draw_kill_moment(kill, rng)))
      kill_ranks(std::to_string(process.id()));
    const Outcome outcome = process.wait();
    if (outcome.status == 0) return false;
    EXPECT_EQ(outcome.status % 128, SIGKILL) << outcome;  // MPICH gives the bare number.
    while (WorkLock::holder(work.path())) usleep(10000);
    if (exists(work.path())) classify(work, began);
    return true;
  }

  void classify(const WorkFolder& work, std::filesystem::file_time_type began) {
    bool burning_in = false, writing_checkpoint = false;
    for (const auto& file : std::filesystem::directory_iterator(work.path())) {
      const std::string name = file.path().filename();
      if (file.last_write_time() < began) continue;
      in_result_write += name == "result.h5.tmp" ? 1 : 0;
      writing_checkpoint |= name.ends_with(".ckpt.tmp");
      if (name.starts_with("task") && name.ends_with(".ckpt")) {
        burning_in |= work.progress(file.path().stem()).value_or(TaskProgress{}).steps < kBurnIn;
      }
    }
    in_burn_in += burning_in ? 1 : 0;
    in_checkpoint_write += writing_checkpoint ? 1 : 0;
  }
};

TEST_F(Killing, ResumedRunsEqualUnbrokenOnes) {
  const std::string lengths = " --chains 2 --iterations 2000 --burn-in " + std::to_string(kBurnIn);
  const std::string jobs[] = {
      "fit cycles.csv --group-size 2" + lengths,
      "experiment study.ini --replicates 1" + lengths,
      "fit cycles.csv --group-size 2 --sampler bdrj --target-mcse 0.001 --max-iterations 4000" +
          lengths,
      "fit cycles.csv --group-size 2 --block-prior sparse --model student" + lengths,
      kShortStudy + "--methods sparse --replicates 12 --iterations 50 --target-mcse 0.03",
      "gwishart --graph ring.csv --sweeps 20 --draws 700"};
  const char* asked = std::getenv("BLOCKGGM_KILLS");
  const int wanted = asked == nullptr ? 36 : std::stoi(asked);
  Rng rng(2024);
  int kills = 0, runs = 0;
  for (int attempt = 0; kills < wanted && !HasFailure(); ++runs) {
    const std::string& job = jobs[runs % std::size(jobs)];
    const std::string whole = std::to_string(runs % std::size(jobs)) + ".h5";
    SCOPED_TRACE(job);
    const std::string to_whole = " --resume -o " + whole;
    run(job + to_whole);
    std::filesystem::remove(path("a.h5"));
    for (int i = 0; i < 6 && kills < wanted; ++i)
      kills += run_until_killed(job, attempt++, rng) ? 1 : 0;
    run(job + " --resume -o a.h5");
    expect_same_result(whole, "a.h5");
    EXPECT_FALSE(exists(path("a.h5.work")));
  }
  std::cout << kills << " kills in " << runs << " runs: " << in_burn_in << " in burn-in, "
            << in_checkpoint_write << " while writing a checkpoint, " << in_result_write
            << " while writing the result\n";
  EXPECT_GT(in_burn_in, 0);
}

}  // namespace
}  // namespace blockggm::test
