#include "core/assess/plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/analysis/covariates/design.hpp"
#include "core/kernel/products.hpp"

namespace blockggm {
namespace {

constexpr int kMostTrialDraws = 128;
constexpr int kMostCandidates = 1000;

bool has_constant(const AssessmentPlan& plan) {
  return plan.center || find_row_model(plan.model).uses_only_ranks;
}

void set_trial_lengths(AssessmentPlan& plan, const AssessSpec& choices) {
  const double p = count(plan.variables);
  const auto usual = 10 * static_cast<std::int64_t>(std::clamp(1e5 / (p * p), 3.0, 20.0));
  plan.iterations = choices.iterations.value_or(usual);
  plan.chain.burn_in = choices.burn_in.value_or(std::max<std::int64_t>(plan.iterations / 2, 20));
  plan.chain.tallies_centralities = false;
  plan.chain.max_draws = static_cast<int>(std::min<std::int64_t>(plan.iterations, kMostTrialDraws));
}

void take_rows(AssessmentPlan& plan, const ProblemSpec& spec, const Matrix& table,
               const CovariateColumns& covariates) {
  constexpr int kFewestRows = 6;
  std::vector<int> used;
  for (int i = 0; i < table.rows(); ++i) {
    const auto gaps = table.row(i).array().isNaN();
    const auto is_missing = [i](const CovariateColumn& column) { return column.is_missing(i); };
    if (spec.preparation.drop_incomplete ? gaps.any() : gaps.all()) continue;
    if (std::ranges::any_of(covariates, is_missing)) continue;
    used.push_back(i);
    plan.numbers.push_back(i + 1);
  }
  if (count(used) < kFewestRows) {
    throw Refusal("too-few-rows", fmt::format("there are {}, and holding some out needs {}",
                                              counted(count(used), "row"), kFewestRows));
  }
  plan.rows = table(used, Eigen::seqN(0, table.cols()));
  if (covariates.empty()) return;
  UsedCovariates own{spec.source, spec.places.get(), {}, covariates};
  for (const int i : used) own.rows.push_back(spec.places->of(i));
  for (CovariateColumn& column : own.columns) column.cells = picked(column.cells, used);
  Findings told_already;
  plan.covariates = make_covariates(own, has_constant(plan), true, told_already);
}

void deal_rows(AssessmentPlan& plan) {
  const Levels units = plan.units();
  check_count("folds", plan.folds, 2, units.size);
  std::vector<int> fold_of_unit;
  fold_of_unit.reserve(units.size);
  for (int unit = 0; unit < units.size; ++unit) fold_of_unit.push_back(unit % plan.folds);
  Rng(plan.seed).stream("folds").shuffle(fold_of_unit);
  plan.fold_of = picked(fold_of_unit, units.of_row);
}

/// Columns that span what the plan's covariates do on some of its rows. They are not the user's
/// own, for there a level may be seen once or never.
CovariateColumns covariates_at(const AssessmentPlan& plan, const std::vector<int>& rows) {
  const Covariates& all = plan.covariates.value();
  Matrix basis = all.basis(rows, Eigen::seqN(0, all.basis.cols()));
  CovariateColumns columns;
  if (all.absorbed) {
    const Levels levels{picked(all.absorbed->levels.of_row, rows), all.absorbed->levels.size};
    levels.add_to(basis, levels.means(basis), -1);
    columns.push_back({"level", {}, true});
    for (const int level : levels.of_row) columns.back().cells.emplace_back(level + 1.0);
  } else if (has_constant(plan)) {
    basis.rowwise() -= basis.colwise().mean().eval();
  }
  if (basis.cols() == 0) return columns;
  const Spectrum spectrum = leading_axes(scatter_of(basis), static_cast<int>(basis.cols()));
  for (int k = 0; k < basis.cols() && spectrum.values[k] > 1e-8; ++k) {
    const Vector values = multiply(basis, spectrum.axes.col(k));
    columns.push_back({fmt::format("axis {}", k + 1), {values.begin(), values.end()}});
  }
  return columns;
}

void check_folds_adjust(const AssessmentPlan& plan, const std::string& source) {
  for (int fold = 0; fold < plan.folds && plan.covariates; ++fold) {
    try {
      plan.problem_of(plan.trial(0, fold));
    } catch (const Refusal& refusal) {
      Finding why = refusal.finding();
      throw Refusal(
          why.code,
          fmt::format("{}: once the rows of fold {} are held out, {}", source, fold + 1, why.text),
          "use more `folds`, or fewer `covariates`", why.variables);
    }
  }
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

Levels AssessmentPlan::units() const {
  if (!covariates || !covariates->absorbed)
    return {counting(rows.rows()), static_cast<int>(rows.rows())};
  Levels levels = covariates->levels();
  if (covariates->absorbed->has_constant) return levels;
  std::replace(levels.of_row.begin(), levels.of_row.end(), -1, levels.size);
  ++levels.size;
  return levels;
}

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
  spec.factors = candidate.factors;
  const std::vector<int> positions = fitted_rows(part_of(trial));
  CovariateColumns columns = covariates ? covariates_at(*this, positions) : CovariateColumns();
  if (!columns.empty()) spec.covariates = [&] { return columns; };
  const Matrix fitted = rows_at(positions);
  Findings told_already;
  return prepare(spec, rows_of(fitted), told_already);
}

void AssessmentPlan::transfer(Archive& archive) {
  archive("variables", variables)("groups", groups)("model", model)("center", center);
  archive("scale", scale)("theta", theta)("rows", rows)("numbers", numbers);
  archive("fold_of", fold_of)("folds", folds)("candidates", candidates)("chain", chain);
  archive("iterations", iterations)("bfdr", bfdr)("seed", seed).if_set("covariates", covariates);
  transfer_findings(archive, findings);
}

AssessmentPlan plan_assessment(const AssessSpec& choices, const ProblemSpec& spec,
                               const Problem& problem, const Matrix& rows, std::uint64_t seed,
                               const CovariateColumns& covariates) {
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
  take_rows(plan, spec, rows, covariates);
  deal_rows(plan);
  check_folds_vary(plan, spec.source);
  plan.candidates = list_candidates(choices.grid, problem);
  if (count(plan.candidates) > kMostCandidates) {
    throw Refusal("bad-setting", fmt::format("the grid has {} settings, and the limit is {}",
                                             plan.candidates.size(), kMostCandidates));
  }
  check_folds_adjust(plan, spec.source);
  if (std::ranges::any_of(plan.candidates, &Candidate::has_factors))
    std::erase_if(plan.findings, [](const Finding& one) { return one.code == "common-causes"; });
  return plan;
}

}  // namespace blockggm
