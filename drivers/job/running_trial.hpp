#pragma once

#include "core/assess/plan.hpp"
#include "drivers/job/running_task.hpp"

namespace blockggm {

/// The one input of an assessment. Its tasks are the plan's trials, by their numbers.
struct AssessInput {
  AssessmentPlan plan;
  std::vector<std::string> commands;  ///< By candidate: the one that fits it.

  static bool is_in(const Record& input) { return input.contains("plan/folds"); }
  void transfer(Archive& archive) { archive("plan", plan)("commands", commands); }
};

std::unique_ptr<RunningTask> start_trial(const Record& input, int number);

}  // namespace blockggm
