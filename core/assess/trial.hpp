#pragma once

#include "core/analysis/run_chains.hpp"
#include "core/assess/plan.hpp"
#include "core/chain/chain.hpp"

namespace blockggm {

/// The probability of each of a partition's blocks, and 1 for those that are selected.
struct SelectedGraph {
  std::vector<double> probability;
  std::vector<std::uint8_t> present;

  void transfer(Archive& archive) { archive("probability", probability)("present", present); }
};

/// All that is kept of a trial.
struct TrialOutcome {
  /// Of a trial that holds rows out: each one's log density over that under independence, at the
  /// mean covariance. The columns take that mean over the whole chain, its first half and its
  /// second.
  Matrix scores;
  // Of a trial on all the rows: by the pairs of variables, and by the blocks of the plan's groups.
  SelectedGraph edges;
  SelectedGraph links;
  std::optional<double> factors{};  ///< The posterior mean of their number.

  void transfer(Archive& archive) {
    archive("scores", scores)("edges", edges)("links", links).if_set("factors", factors);
  }
};

/// One chain of an assessment, which can be saved and resumed as a Chain can. With its last step it
/// gives the chain up for its outcome.
class Trial {
 public:
  /// `plan` must outlive it.
  Trial(const AssessmentPlan& plan, int number);

  void step(int threads = 1);
  std::int64_t steps() const { return chain_ ? chain_->steps() : length(); }
  std::int64_t length() const { return plan_->chain.burn_in + plan_->iterations; }
  const std::optional<TrialOutcome>& outcome() const { return outcome_; }

  void transfer(Archive& archive);

 private:
  const AssessmentPlan* plan_;
  int number_;
  Problem problem_;
  std::optional<Chain> chain_;
  Matrix first_half_;  // The mean covariance at the chain's midpoint.
  std::optional<TrialOutcome> outcome_;
};

/// The outcome within a saved trial. Nothing if it had not ended.
std::optional<TrialOutcome> saved_outcome(const Record& trial);

/// Runs every trial in memory, with the program's numbers for any `threads`. One that breaks down
/// numerically has no outcome.
std::vector<std::optional<TrialOutcome>> run_trials(const AssessmentPlan& plan, int threads = 1,
                                                    const Observer& observer = {});

}  // namespace blockggm
