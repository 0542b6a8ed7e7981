// The program, with tasks and chores that only sleep, so that many ranks fit on a few cores. They
// give back the bytes of a real study, so rank 0 does all of its true work.
// scripts/measure_scale.py runs it as
//
//   sleeping_blockggm REAL.h5 MEAN_SECONDS CHORE_SECONDS FIRST_SET_SECONDS experiment ...

#include <algorithm>
#include <cstdio>

#include "drivers/commands/dispatch.hpp"
#include "drivers/coordinator/clock.hpp"
#include "drivers/coordinator/pool.hpp"
#include "drivers/saved/saved_run.hpp"

namespace blockggm {
namespace {

struct Script {
  std::vector<double> task_seconds;  // Each task takes one of these.
  double chore_seconds = 0;
  double first_set_seconds = 0;  // Until that set is made, no fit can be written.
  Bytes state, inputs, review;
};

Script& script() {
  static Script instance;
  return instance;
}

void read_script(const std::vector<std::string>& words) {
  const ResultState real(words.at(0));
  const auto job = loaded<Job>(read_record(real, kJobEntry));
  const TaskList list(job);
  std::vector<double>& seconds = script().task_seconds;
  double total = 0;
  for (const Task& task : list.tasks())
    total += seconds.emplace_back(required_entry(real, task.entry()).progress.cpu_seconds);
  for (double& one : seconds) one *= std::stod(words.at(1)) * count(seconds) / total;
  script().chore_seconds = std::stod(words.at(2));
  script().first_set_seconds = std::stod(words.at(3));
  const ReviewChore review = read_review(real, list, list.fits().front(), job.bfdr);
  script().state = review.chains.front().entry.body;
  script().inputs = encode(save(InputChore::Answer{{review.input}, {""}}));
  script().review = do_chore(review);
}

class SleepingTask final : public RunningTask {
 public:
  explicit SleepingTask(double seconds) : end_(elapsed_seconds() + seconds) {}

  std::int64_t steps() const override { return steps_; }
  void advance(std::int64_t /*batch*/, std::int64_t goal, int /*threads*/) override {
    sleep_seconds(std::clamp(end_ - elapsed_seconds(), 0.0, 0.25));
    steps_ = elapsed_seconds() < end_ ? 1 : goal;
  }
  Bytes state() const override { return script().state; }
  void restore(const Record& /*state*/) override {}

 private:
  double end_;
  std::int64_t steps_ = 0;
};

std::unique_ptr<RunningTask> start_sleeping(const TaskSettings& settings, const Record& /*input*/) {
  const std::vector<double>& seconds = script().task_seconds;
  return std::make_unique<SleepingTask>(
      seconds[settings.streams.stream(settings.index).below(count(seconds))]);
}

Bytes sleep_through(const Chore& chore) {
  const auto* inputs = std::get_if<InputChore>(&chore);
  sleep_seconds(script().chore_seconds +
                (inputs && inputs->label == "01" ? script().first_set_seconds : 0));
  return inputs ? script().inputs : script().review;
}

}  // namespace
}  // namespace blockggm

int main(int argc, char** argv) {
  using namespace blockggm;
  try {
    const std::vector<std::string> words(argv + 1, argv + argc);
    read_script(words);
    performer() = {start_sleeping, sleep_through};
    return run_program({words.begin() + 4, words.end()});
  } catch (const std::exception& error) {
    std::fprintf(stderr, "sleeping_blockggm: %s\n", error.what());
    return 1;
  }
}
