#include "core/assess/assessment.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <tuple>

namespace blockggm {
namespace {

using Outcomes = std::span<const std::optional<TrialOutcome>>;

// In standard errors of a gap to the top score.
constexpr double kWidestTie = 2;
constexpr double kWidestGoodGap = 3;

double standard_error_of_mean(const Vector& values, const Levels& units) {
  const Vector deviations = values.array() - values.mean();
  return units.sums(deviations).norm() / count(values) * std::sqrt(units.size / (units.size - 1.0));
}

// A mean of m draws scores worse than that of the posterior by about c / m. So twice the score of
// all the draws, less the mean of the halves', is nearly free of that (the jackknife). Half the gap
// between the halves varies as the whole does. Gaps of one sign in every fold show a drift, which
// does not average out, so the error is the larger of their sum and their root sum of squares.
void score_candidate(Assessment& assessment, int candidate, const AssessmentPlan& plan,
                     Outcomes own) {
  Vector gaps(plan.folds);
  Vector scores(plan.rows.rows());
  for (int fold = 0; fold < plan.folds; ++fold) {
    const Matrix& held = own[fold].value().scores;
    const std::vector<int> rows = plan.held_rows(fold);
    for (int k = 0; k < count(rows); ++k)
      scores[rows[k]] = 2 * held(k, 0) - (held(k, 1) + held(k, 2)) / 2;
    gaps[fold] = (held.col(2) - held.col(1)).sum() / (2 * count(scores));
  }
  assessment.row_score.row(candidate) = scores;
  assessment.score[candidate] = scores.mean();
  assessment.score_se[candidate] = standard_error_of_mean(scores, plan.units());
  assessment.mcse[candidate] = std::max(gaps.norm(), std::abs(gaps.sum()));

  const TrialOutcome& whole = own[plan.folds].value();
  const auto sum = [](const auto& values) {
    return std::accumulate(values.begin(), values.end(), 0.0);
  };
  assessment.selected_edges[candidate] = sum(whole.edges.present);
  assessment.mean_edges[candidate] = sum(whole.edges.probability);
  assessment.selected_links[candidate] = sum(whole.links.present);
  assessment.mean_factors[candidate] = whole.factors.value_or(0);
}

void compare_with_top(Assessment& assessment, const Levels& units) {
  const std::vector<int> ranking = assessment.ranking();
  const int top = assessment.best = ranking.front();
  const auto cost = [&](int k) {
    const Candidate& own = assessment.candidates[k];
    const bool has_idle_factors = own.has_factors() && !assessment.finds_factors(k);
    return std::tuple(!own.uses_groups(), has_idle_factors, assessment.selected_edges[k]);
  };
  for (const int k : ranking) {
    const double gap = assessment.shortfall[k] = assessment.score[top] - assessment.score[k];
    const double error = assessment.shortfall_se[k] =
        standard_error_of_mean(assessment.row_score.row(top) - assessment.row_score.row(k), units);
    assessment.good[k] = gap <= kWidestGoodGap * error ? 1 : 0;
    if (gap <= kWidestTie * error && cost(k) < cost(assessment.best)) assessment.best = k;
  }
}

/// `graphs` are those of the good candidates, the best first.
Survival survival_among(const Partition& partition, const std::vector<SelectedGraph>& graphs) {
  const Matrix none = Matrix::Constant(partition.groups(), partition.groups(), NAN);
  if (graphs.empty()) return {none, none, none, none};
  const Matrix best = partition.group_matrix(graphs.front().probability);
  Survival survival{Matrix::Zero(best.rows(), best.cols()), best, best, best};
  for (const SelectedGraph& graph : graphs) {
    const Matrix probability = partition.group_matrix(graph.probability);
    survival.support +=
        partition.group_matrix(std::vector<double>(graph.present.begin(), graph.present.end()));
    survival.least_probability = survival.least_probability.cwiseMin(probability);
    survival.most_probability = survival.most_probability.cwiseMax(probability);
  }
  survival.support /= count(graphs);
  return survival;
}

void remark_on_noise(Assessment& assessment, const AssessmentPlan& plan) {
  std::vector<std::string> rivals;
  const std::vector<int> ranking = assessment.ranking();
  const int top = ranking.front();
  for (const int k : ranking) {
    const double noise = std::hypot(assessment.mcse[k], assessment.mcse[top]);
    // Where the rows' own error is the larger, longer chains would settle nothing.
    if (k != top && assessment.shortfall[k] < 2 * noise && noise > assessment.shortfall_se[k])
      rivals.push_back(assessment.candidates[k].name());
  }
  if (rivals.empty()) return;
  assessment.findings.push_back(
      warning("noisy-scores",
              fmt::format("the chains are too short to rank {} against {}",
                          assessment.candidates[top].name(), listed(rivals)),
              fmt::format("assess those again with `iterations={}`", 4 * plan.iterations)));
}

void remark_on_grid(Assessment& assessment) {
  const Candidate& best = assessment.candidates[assessment.best];
  const auto [least, most] = std::ranges::minmax(assessment.candidates, {}, &Candidate::shape);
  if (best.shape == most.shape && least.shape < most.shape) {
    assessment.findings.push_back(note("edge-of-grid", "the best b is the largest that was tried",
                                       "larger `shapes` may predict better, with more edges"));
  }
  if (assessment.finds_factors(assessment.best)) {
    assessment.findings.push_back(
        note("best-has-factors",
             "the best setting has hidden factors, so its graph shows only the dependence that is "
             "left beside them",
             "`factors=0` ranks the graphs of the variables by themselves"));
  }
  const auto is_witness = std::bind_front(&Assessment::is_witness, &assessment);
  if (std::ranges::count_if(assessment.ranking(), is_witness) > 1) return;
  assessment.findings.push_back(
      note("one-good-setting",
           "no other setting like the best is good, so what survives is just its graph"));
}

}  // namespace

std::vector<int> Assessment::ranking() const {
  std::vector<int> order(candidates.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](int k) { return std::fmin(-score[k], HUGE_VAL); });
  return order;
}

Assessment make_assessment(const AssessmentPlan& plan, Outcomes outcomes) {
  const int size = count(plan.candidates);
  Assessment assessment;
  assessment.variables = plan.variables;
  assessment.groups = plan.groups;
  assessment.candidates = plan.candidates;
  assessment.folds = plan.folds;
  assessment.row_numbers = plan.numbers;
  assessment.row_fold =
      Vector::NullaryExpr(plan.rows.rows(), [&](Eigen::Index i) { return plan.fold_of[i] + 1.0; });
  assessment.row_score.setConstant(size, plan.rows.rows(), NAN);
  assessment.good.setZero(size);
  for (Vector* values :
       {&assessment.score, &assessment.score_se, &assessment.mcse, &assessment.shortfall,
        &assessment.shortfall_se, &assessment.mean_edges, &assessment.selected_edges,
        &assessment.selected_links, &assessment.mean_factors})
    values->setConstant(size, NAN);
  assessment.findings = plan.findings;

  std::vector<std::string> unscored;
  for (int k = 0; k < size; ++k) {
    const Outcomes own = outcomes.subspan(plan.trial(k, 0), plan.folds + 1);
    if (std::ranges::all_of(own, [](const auto& outcome) { return outcome.has_value(); })) {
      score_candidate(assessment, k, plan, own);
    } else {
      unscored.push_back(plan.candidates[k].name());
    }
  }
  if (!unscored.empty()) {
    assessment.findings.push_back(warning(
        "unscored", "these have no score, since a fit failed or has not run: " + listed(unscored)));
  }
  if (count(unscored) < size) {
    compare_with_top(assessment, plan.units());
    remark_on_noise(assessment, plan);
    remark_on_grid(assessment);
  }

  std::vector<SelectedGraph> edges, links;
  for (const int k : assessment.ranking()) {
    if (!assessment.is_witness(k)) continue;
    const TrialOutcome& whole = outcomes[plan.trial(k, plan.folds)].value();
    edges.insert(k == assessment.best ? edges.begin() : edges.end(), whole.edges);
    links.insert(k == assessment.best ? links.begin() : links.end(), whole.links);
  }
  assessment.edges = survival_among(Partition::singletons(plan.variables), edges);
  assessment.links = survival_among(plan.groups, links);
  return assessment;
}

}  // namespace blockggm
