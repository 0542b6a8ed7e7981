#pragma once

#include <functional>
#include <set>

#include "drivers/coordinator/coordinator.hpp"
#include "drivers/run/job_options.hpp"
#include "drivers/run/progress.hpp"
#include "drivers/saved/saved_run.hpp"

namespace blockggm {

/// Makes a fit's saved FitInput or DrawInput. It is called at most once a fit, when that is due.
using InputMaker = std::function<Record(const Fit&)>;

/// What is left of a job. It saves each state as it arrives and keeps none, so its memory is a few
/// numbers a task.
class Schedule final : public Agenda {
 public:
  /// Verifies every saved state, and changes none. All arguments must outlive it.
  Schedule(const TaskList& list, const SavedRun& saved, const InputMaker& make_input,
           const RunOptions& options);

  bool has_next() const override { return !ready_.empty(); }
  Assignment next() override;
  void record(const Report& report) override;
  std::string task_name(int task) const override { return list_.tasks()[task].name(); }
  void tick() override;

  Outlook outlook() const { return make_outlook(list_, progress_, likely_ends_); }
  const std::vector<TaskProgress>& progress() const { return progress_; }
  void erase_display() { display_.erase(); }

 private:
  bool has_ended(int task) const;
  StoppingRule::Round next_round(const Fit& fit) const;
  void plan(const Fit& fit);
  const Bytes& input_of(int fit);

  const TaskList& list_;
  const SavedRun& saved_;
  const InputMaker& make_input_;
  double checkpoint_seconds_;
  std::vector<TaskProgress> progress_;
  // By task, in steps: the end of its round, and its likely and its last possible end.
  std::vector<std::int64_t> goals_, likely_ends_, last_ends_;
  std::vector<int> unended_;  // By fit, in its present round.
  std::set<int> ready_, running_;
  std::pair<int, Bytes> last_input_{-1, {}};

  ProgressDisplay display_;
  double began_ = 0, cpu_seconds_before_ = 0, next_tick_ = 0;
};

}  // namespace blockggm
