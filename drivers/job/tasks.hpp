#pragma once

#include "drivers/job/job.hpp"
#include "drivers/job/running_task.hpp"

namespace blockggm {

/// One chain of one method on one data set, or one chunk of draws. It points into its job.
struct Task {
  const Run* run;
  const DataSet* data_set;
  const Method* method;
  int index;
  int fit;  ///< Its place in TaskList::fits().

  /// The name of its saved state.
  std::string entry() const;
  /// For people, such as "collapsed/07 chain 2".
  std::string name() const;
  TaskSettings settings() const;
  std::int64_t burn_in() const;
  /// Its steps, burn-in included, unless further rounds ask for more.
  std::int64_t planned_steps() const;
  /// The most that those may ask for.
  std::int64_t most_steps() const;
  /// For a chain.
  StoppingRule rule() const { return {method->length, method->limit, method->target_mcse}; }
};

/// The tasks that share an input, and whose outputs are pooled.
struct FitTasks {
  const DataSet* data_set;
  std::string method;
  std::vector<int> tasks;

  /// The name of its saved input.
  std::string entry() const;
};

/// A job's fits and tasks, data set by data set, less those of other shards. A shard of a study has
/// whole fits. No task changes its shard when the job is extended. `job` must outlive the list.
class TaskList {
 public:
  explicit TaskList(const Job& job);

  const std::vector<FitTasks>& fits() const { return fits_; }
  const std::vector<Task>& tasks() const { return tasks_; }

 private:
  std::vector<FitTasks> fits_;
  std::vector<Task> tasks_;
};

inline constexpr std::int64_t kMostTasks = 1'000'000;
/// Throws Refusal if a job of this many tasks is too large.
void check_task_count(double tasks);

}  // namespace blockggm
