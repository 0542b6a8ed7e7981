#include "core/assess/plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace blockggm {
namespace {

constexpr int kMostTrialDraws = 128;
constexpr int kMostCandidates = 1000;

void set_trial_lengths(AssessmentPlan& plan, const AssessSpec& choices) {
  const double p = count(plan.variables);
  const auto usual = 10 * static_cast<std::int64_t>(std::clamp(1e5 / (p * p), 3.0, 20.0));
  plan.iterations = choices.iterations.value_or(usual);
  plan.chain.burn_in = choices.burn_in.value_or(std::max<std::int64_t>(plan.iterations / 2, 20));
  plan.chain.tallies_centralities = false;
  plan.chain.max_draws = static_cast<int>(std::min<std::int64_t>(plan.iterations, kMostTrialDraws));
}

void deal_rows(AssessmentPlan& plan, const Matrix& table, bool drops_incomplete) {
  constexpr int kFewestRows = 6;
  std::vector<int> used;
  for (int i = 0; i < table.rows(); ++i) {
    const auto gaps = table.row(i).array().isNaN();
    if (drops_incomplete ? gaps.any() : gaps.all()) continue;
    used.push_back(i);
    plan.numbers.push_back(i + 1);
  }
  if (count(used) < kFewestRows) {
    throw Refusal("too-few-rows", fmt::format("there are {}, and holding some out needs {}",
                                              counted(count(used), "row"), kFewestRows));
  }
  check_count("folds", plan.folds, 2, count(used));
  plan.rows = table(used, Eigen::seqN(0, table.cols()));
  for (int i = 0; i < count(used); ++i) plan.fold_of.push_back(i % plan.folds);
  Rng(plan.seed).stream("folds").shuffle(plan.fold_of);
}

void check_folds_vary(const AssessmentPlan& plan, const std::string& source) {
  for (int fold = 0; fold < plan.folds; ++fold) {
    const std::vector<int> fitted = plan.fitted_rows(fold);
    std::vector<std::string> constant;
    for (int j = 0; j < count(plan.variables); ++j) {
      double least = NAN, most = NAN;
      for (const int i : fitted) {
        least = std::fmin(least, plan.rows(i, j));
        most = std::fmax(most, plan.rows(i, j));
      }
      if (!(least < most)) constant.push_back(plan.variables[j]);
    }
    if (constant.empty()) continue;
    throw Refusal("constant-column",
                  fmt::format("{}: {} constant once the rows of fold {} are held out", source,
                              columns_are(constant), fold + 1),
                  "leave such columns out with `drop`", constant);
  }
}

std::vector<int> rows_by_fold(const std::vector<int>& fold_of, int part, bool are_held) {
  std::vector<int> positions;
  for (int i = 0; i < count(fold_of); ++i) {
    if ((fold_of[i] == part) == are_held) positions.push_back(i);
  }
  return positions;
}

}  // namespace

std::vector<int> AssessmentPlan::held_rows(int part) const {
  return rows_by_fold(fold_of, part, true);
}

std::vector<int> AssessmentPlan::fitted_rows(int part) const {
  return rows_by_fold(fold_of, part, false);
}

Problem AssessmentPlan::problem_of(int trial) const {
  const Candidate& candidate = candidate_of(trial);
  ProblemSpec spec;
  spec.variables = variables;
  spec.model = model;
  spec.preparation = {.center = center, .scale = scale, .is_lenient = true};
  spec.theta = theta;
  if (candidate.structure == Structure::kLearnt) spec.learn_groups = GroupLearning::kFree;
  if (candidate.uses_groups()) {
    spec.groups = groups;
    spec.block_prior = candidate.structure_name();
  }
  spec.shape = candidate.shape;
  spec.inverse_scale = candidate.inverse_scale * Matrix::Identity(rows.cols(), rows.cols());
  const Matrix fitted = rows_at(fitted_rows(part_of(trial)));
  Findings told_already;
  return prepare(spec, rows_of(fitted), told_already);
}

void AssessmentPlan::transfer(Archive& archive) {
  archive("variables", variables)("groups", groups)("model", model)("center", center);
  archive("scale", scale)("theta", theta)("rows", rows)("numbers", numbers);
  archive("fold_of", fold_of)("folds", folds)("candidates", candidates)("chain", chain);
  archive("iterations", iterations)("bfdr", bfdr)("seed", seed);
  transfer_findings(archive, findings);
}

void check_assessable(const ProblemSpec& spec) {
  if (const RowModel& model = find_row_model(spec.model); model.uses_only_ranks) {
    throw Refusal("no-density",
                  fmt::format("the {} model uses only ranks, so it gives a held-out row no density",
                              model.title),
                  "assess the columns, or their normal scores, with `model=gaussian`");
  }
}

AssessmentPlan plan_assessment(const AssessSpec& choices, const ProblemSpec& spec,
                               const Problem& problem, const Matrix& rows, std::uint64_t seed) {
  check_assessable(spec);
  AssessmentPlan plan;
  plan.variables = problem.variables;
  plan.groups = problem.groups();
  plan.model = spec.model;
  plan.center = spec.preparation.center;
  plan.scale = spec.preparation.scale;
  plan.theta = spec.theta;
  plan.folds = choices.folds;
  plan.bfdr = choices.bfdr;
  plan.seed = seed;
  plan.findings = problem.findings;
  set_trial_lengths(plan, choices);
  deal_rows(plan, rows, spec.preparation.drop_incomplete);
  check_folds_vary(plan, spec.source);
  plan.candidates = list_candidates(choices.grid, problem);
  if (count(plan.candidates) > kMostCandidates) {
    throw Refusal("bad-setting", fmt::format("the grid has {} settings, and the limit is {}",
                                             plan.candidates.size(), kMostCandidates));
  }
  return plan;
}

}  // namespace blockggm
