#include "drivers/job/running_trial.hpp"

#include "core/assess/trial.hpp"

namespace blockggm {
namespace {

class RunningTrial final : public RunningTask {
 public:
  RunningTrial(const Record& input, int number)
      : plan_(loaded<AssessInput>(input).plan), trial_(plan_, number) {}

  std::int64_t steps() const override { return trial_.steps(); }
  void advance(std::int64_t batch, std::int64_t goal, int threads) override {
    for (; batch > 0 && steps() < goal; --batch) trial_.step(threads);
  }
  Bytes state() const override { return pack(save(trial_)); }
  void restore(const Record& state) override { load(state, trial_); }

 private:
  AssessmentPlan plan_;
  Trial trial_;
};

}  // namespace

std::unique_ptr<RunningTask> start_trial(const Record& input, int number) {
  return std::make_unique<RunningTrial>(input, number);
}

}  // namespace blockggm
