#pragma once

#include <functional>
#include <set>

#include "drivers/coordinator/coordinator.hpp"
#include "drivers/run/run_options.hpp"
#include "drivers/saved/fit_queue.hpp"
#include "drivers/saved/progress.hpp"
#include "drivers/saved/saved_run.hpp"

namespace blockggm {

/// Where the inputs of a job's fits come from. Each is asked for at most once, when it is due.
struct Inputs {
  /// Outside a study: the saved FitInput or DrawInput.
  std::function<Record()> make;
  /// In a study: the chore that makes those of a data set, for the methods of these names.
  std::function<InputChore(const DataSet&, std::vector<std::string>)> chore;
};

/// What is left of a job. It saves each state as it arrives and keeps none, so its memory is a few
/// numbers a task.
///
/// A fit of a study needs its input made, and then rounds of its chains, each followed by a review.
/// All of that is handed out. The one fit of another job is prepared and judged here.
class Schedule final : public Agenda {
 public:
  /// Verifies every saved state, and changes none. All arguments must outlive it.
  Schedule(const Job& job, SavedRun& saved, const Inputs& inputs, const RunOptions& options);

  /// A study needs this before it runs.
  void send_fits_to(FitQueue& queue) { queue_ = &queue; }

  bool has_next() const override;
  bool must_go_on() const override;
  int backlog() const override { return count(ready_) + unprepared_tasks_; }
  Assignment next() override;
  void record(const TaskNews& report) override;
  std::string name_of(int number) const override;
  bool tick() override;

  const TaskList& list() const { return list_; }
  Outlook outlook() const { return make_outlook(list_, progress_, likely_ends_); }
  const std::vector<TaskProgress>& progress() const { return progress_; }
  void erase_display() { display_.erase(); }

 private:
  // An assignment's number is its task's. A chore's is that of its (first) fit, after the tasks'.
  int chore_number(int fit) const { return count(list_.tasks()) + fit; }
  const Task& first_task(int fit) const { return list_.tasks()[list_.fits()[fit].tasks.front()]; }
  bool has_ended(int task) const;

  using Judge = std::function<std::optional<double>()>;
  void set_goals(int fit, const Judge& judge);
  /// Queues the fit's tasks that are short of their goals, and returns whether there are any.
  bool queue_tasks(int fit);
  void plan(int fit);

  const Bytes& input_of(int fit);
  Assignment next_task();
  Assignment next_inputs();
  Assignment next_review();
  void record_task(const TaskNews& report);
  void record_inputs(const std::vector<int>& fits, InputChore::Answer answer);
  void record_review(int fit, const ReviewChore::Answer& answer);
  /// With `patience`, a small entry may wait so many seconds for others to be saved with.
  void store(const std::string& name, const Entry& entry, double patience);
  void show_progress(double now);

  const Job& job_;
  TaskList list_;
  SavedRun& saved_;
  const Inputs& inputs_;
  bool is_study_;
  FitQueue* queue_ = nullptr;
  double checkpoint_seconds_;

  std::vector<TaskProgress> progress_;
  // By task, in steps: the end of its round, and its likely and its last possible end.
  std::vector<std::int64_t> goals_, likely_ends_, last_ends_;
  std::vector<int> unended_;  // By fit, in its present round.
  std::set<int> ready_;
  std::map<int, double> running_;  // With the time since which the task has unsaved work.
  bool has_handed_out_task_ = false;
  std::pair<int, Bytes> last_input_{-1, {}};

  // The fits of a study that wait for a chore, or whose chore is under way.
  std::set<int> unprepared_;
  int unprepared_tasks_ = 0;
  std::map<int, std::vector<int>> preparing_;  // By the first of them.
  std::map<int, bool> unreviewed_;             // With whether the review must judge.
  std::set<const Method*> faulted_;            // Those that have had their warning.

  ProgressDisplay display_;
  double began_ = 0, cpu_seconds_before_ = 0, next_display_ = 0;
};

}  // namespace blockggm
