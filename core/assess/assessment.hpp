#pragma once

#include "core/assess/trial.hpp"

namespace blockggm {

/// What the good candidates make of each pair of variables, or of each block.
struct Survival {
  Matrix support;            ///< The share of them that select it.
  Matrix best_probability;   ///< Under the best of them.
  Matrix least_probability;  ///< Over them all.
  Matrix most_probability;

  /// 1 for what all of them select.
  Matrix survives() const { return (support.array() == 1).cast<double>(); }
};

/// The candidates ranked by held-out rows. docs/methods/assess.md has the method. The vectors are
/// by candidate, with NaN for one that lacks a trial.
struct Assessment {
  std::vector<std::string> variables;
  Partition groups;
  std::vector<Candidate> candidates;
  int folds = 0;
  std::vector<int> row_numbers;
  Vector row_fold;   ///< From 1.
  Matrix row_score;  ///< By candidate and row.

  Vector score;         ///< The mean over the rows, in nats a row.
  Vector score_se;      ///< Its standard error over the rows.
  Vector mcse;          ///< Its Monte Carlo error.
  Vector shortfall;     ///< The highest score less this one.
  Vector shortfall_se;  ///< Over the rows, which pairs them.
  Vector good;          ///< 1 if the held-out rows do not rule it out, and otherwise 0.
  // Of its fit to all the rows.
  Vector selected_edges;
  Vector mean_edges;
  Vector selected_links;
  Vector mean_factors;

  /// Of those that tie with the highest score: one that keeps the groups, and then the one with the
  /// fewest selected edges. −1 if no candidate has all its trials.
  int best = -1;
  // Over the good candidates that have factors if the best has, and otherwise lack them.
  Survival edges;  ///< p×p.
  Survival links;  ///< M×M.
  Findings findings;

  /// The candidates by falling score, and then those without one.
  std::vector<int> ranking() const;
  /// Whether the fit of candidate k has factors. One that learns their number may find none.
  bool finds_factors(int k) const { return mean_factors[k] >= 0.5; }
  /// Whether it is good, and its graph answers the same question as the best one's does.
  bool is_witness(int k) const { return good[k] != 0 && finds_factors(k) == finds_factors(best); }
};

/// `outcomes` are by trial.
Assessment make_assessment(const AssessmentPlan& plan,
                           std::span<const std::optional<TrialOutcome>> outcomes);

}  // namespace blockggm
