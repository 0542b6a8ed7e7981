#pragma once

#include "core/analysis/prepare.hpp"
#include "core/analysis/sampling.hpp"
#include "core/assess/candidates.hpp"

namespace blockggm {

/// The user's choices for an assessment, besides those of the problem.
struct AssessSpec {
  CandidateGrid grid;
  int folds = 5;
  std::optional<std::int64_t> burn_in;
  std::optional<std::int64_t> iterations;
  double bfdr = Selection().level;
};

/// All that decides an assessment's numbers. Its work is a list of trials, each of one chain: for
/// every candidate, one without the rows of each fold, and then one on all the rows.
struct AssessmentPlan {
  std::vector<std::string> variables;
  Partition groups;
  std::string model;
  bool center = true;
  bool scale = true;
  GraphPrior theta;

  Matrix rows;               ///< NaN is a missing cell.
  std::vector<int> numbers;  ///< Of those rows among the table's, from 1.
  std::vector<int> fold_of;  ///< By row.
  int folds = 0;
  std::optional<Covariates> covariates;  ///< Of all those rows.

  std::vector<Candidate> candidates;
  ChainSettings chain;
  std::int64_t iterations = 0;  ///< After burn-in.
  double bfdr = 0;
  std::uint64_t seed = 0;
  Findings findings;  ///< About the data.

  int trials() const { return count(candidates) * (folds + 1); }
  /// The number of a trial. The part `folds` leaves out no row.
  int trial(int candidate, int part) const { return candidate * (folds + 1) + part; }
  const Candidate& candidate_of(int trial) const { return candidates.at(trial / (folds + 1)); }
  int part_of(int trial) const { return trial % (folds + 1); }

  /// The sets of rows that are held out together. Each row is one, unless a covariate has so many
  /// levels that the rows of one would give each other away.
  Levels units() const;
  /// The positions of the rows that a part holds out, and of those that it fits.
  std::vector<int> held_rows(int part) const;
  std::vector<int> fitted_rows(int part) const;
  Matrix rows_at(const std::vector<int>& positions) const {
    return rows(positions, Eigen::seqN(0, rows.cols()));
  }
  /// Centred and scaled by the trial's own rows.
  Problem problem_of(int trial) const;

  void transfer(Archive& archive);
};

/// `problem` is what prepare() made of `spec`, and it has checked the `rows` and `covariates`. A
/// row without a value is passed over. The seed deals the rows into folds of nearly equal size.
/// Throws Refusal on a setting that does not suit.
AssessmentPlan plan_assessment(const AssessSpec& choices, const ProblemSpec& spec,
                               const Problem& problem, const Matrix& rows, std::uint64_t seed,
                               const CovariateColumns& covariates = {});

}  // namespace blockggm
