#include "core/assess/trial.hpp"

#include <atomic>

#include "core/base/linear_algebra.hpp"
#include "core/base/parallel.hpp"
#include "core/posterior/densities.hpp"
#include "core/posterior/pooling.hpp"
#include "core/posterior/summary.hpp"

namespace blockggm {
namespace {

/// Independent normal columns, with the means and variances of the observed cells of `rows`.
RowLaw independence_law(const Matrix& rows, bool has_mean) {
  const Eigen::ArrayXXd is_seen = (!rows.array().isNaN()).cast<double>();
  const Eigen::ArrayXXd cells = rows.array().isNaN().select(0, rows);
  const Eigen::ArrayXd sizes = is_seen.colwise().sum();
  Eigen::ArrayXd means = Eigen::ArrayXd::Zero(rows.cols());
  if (has_mean) means = cells.colwise().sum().transpose() / sizes;
  const Eigen::ArrayXd squares =
      ((cells.rowwise() - means.transpose()).square() * is_seen).colwise().sum();
  return {means, ((sizes - (has_mean ? 1 : 0)) / squares).matrix().asDiagonal()};
}

Matrix held_out_scores(const AssessmentPlan& plan, int part, const Problem& problem,
                       const ChainOutput& output) {
  if (output.covariance_error > kCovarianceErrorLimit)
    throw NumericalError("the chain's running inverse of K lost its accuracy");
  const Matrix held = plan.rows_at(plan.held_rows(part));
  RowLaw law = independence_law(plan.rows_at(plan.fitted_rows(part)), plan.center);
  const Vector baseline = row_log_densities(held, law);
  for (const LabelledArray& own : summarise_model(problem, {&output.model_totals, 1})) {
    if (own.name == "mean") law.mean = Eigen::Map<const Vector>(own.values.data(), held.cols());
    if (own.name == "degrees_of_freedom") law.degrees_of_freedom = own.values.front();
  }
  const int half = count(output.draws) / 2;
  std::array<Matrix, 3> covariances;
  covariances.fill(Matrix::Zero(held.cols(), held.cols()));
  for (int k = 0; k < 2 * half; ++k)
    covariances.at(1 + k / half) += inverse(output.draws[k].precision(problem.partition)) / half;
  covariances[0] = (covariances[1] + covariances[2]) / 2;
  Matrix scores(held.rows(), covariances.size());
  for (int k = 0; k < count(covariances); ++k) {
    law.precision = in_data_units(inverse(covariances.at(k)), problem.scale);
    scores.col(k) = row_log_densities(held, law) - baseline;
  }
  if (!scores.allFinite()) throw NumericalError("a held-out row has no finite density");
  return scores;
}

SelectedGraph selected_graph(std::vector<double> probability, const std::vector<double>& prior,
                             double bfdr) {
  auto present = select_blocks(probability, prior, {Selection::Rule::kBfdr, bfdr}).present;
  return {std::move(probability), std::move(present)};
}

/// For a fit that does not know the groups: the share of its draws that link each block.
std::vector<double> drawn_links(const Partition& groups, const Problem& problem,
                                const ChainOutput& output) {
  std::vector<double> shares(groups.blocks().size());
  for (const Draw& draw : output.draws) {
    const auto edges =
        edge_counts(Graph::from_adjacency(draw.precision(problem.partition)), groups);
    for (int block = 0; block < count(shares); ++block) shares[block] += edges[block] > 0 ? 1 : 0;
  }
  for (double& share : shares) share /= count(output.draws);
  return shares;
}

TrialOutcome graph_outcome(const AssessmentPlan& plan, const Problem& problem,
                           const ChainOutput& output) {
  const Partition& blocks = problem.partition;
  const SelectedGraph own =
      selected_graph(pool_inclusion({&output, 1}).probability, problem.block_priors(), plan.bfdr);
  TrialOutcome outcome;
  const Partition pairs = Partition::singletons(plan.variables);
  for (const auto [i, j] : pairs.blocks()) {
    const int block = blocks.block_between(blocks.group_of(i), blocks.group_of(j));
    outcome.edges.probability.push_back(own.probability[block]);
    outcome.edges.present.push_back(own.present[block]);
  }
  const std::vector<double> open(plan.groups.blocks().size(), 0.5);
  if (problem.sparse && !problem.learns_groups()) {
    outcome.links =
        selected_graph(pool_links({&output, 1}).probability, problem.link_priors(), plan.bfdr);
  } else if (blocks.groups() == plan.groups.groups()) {
    outcome.links = own;
  } else {
    outcome.links = selected_graph(drawn_links(plan.groups, problem, output), open, plan.bfdr);
  }
  return outcome;
}

}  // namespace

Trial::Trial(const AssessmentPlan& plan, int number)
    : plan_(&plan), number_(number), problem_(plan.problem_of(number)) {
  // By name, so that a candidate's numbers do not depend on the others in the grid.
  const Rng streams = Rng(plan.seed).stream(plan.candidate_of(number).name());
  chain_.emplace(problem_, plan.chain, streams.stream(plan.part_of(number)), 0);
}

void Trial::step(int threads) {
  Chain& chain = chain_.value();
  chain.step(threads);
  if (chain.steps() < length()) return;
  const int part = plan_->part_of(number_);
  outcome_ = part == plan_->folds
                 ? graph_outcome(*plan_, problem_, chain.output())
                 : TrialOutcome{held_out_scores(*plan_, part, problem_, chain.output()), {}, {}};
  chain_.reset();
}

void Trial::transfer(Archive& archive) {
  archive("outcome", outcome_);
  if (outcome_) return chain_.reset();
  archive("chain", chain_.value());
}

std::optional<TrialOutcome> saved_outcome(const Record& trial) {
  std::optional<TrialOutcome> outcome;
  Archive::reading(trial)("outcome", outcome);
  return outcome;
}

std::vector<std::optional<TrialOutcome>> run_trials(const AssessmentPlan& plan, int threads,
                                                    const Observer& observer) {
  std::vector<std::optional<TrialOutcome>> outcomes(plan.trials());
  std::atomic<std::int64_t> steps = 0;
  const std::int64_t total = plan.trials() * (plan.chain.burn_in + plan.iterations);
  const auto run = [&](int number, int own_threads, const std::atomic<bool>& is_stopped) {
    if (is_stopped) return;
    try {
      Trial trial(plan, number);
      for (; !trial.outcome() && !is_stopped; ++steps) trial.step(own_threads);
      outcomes[number] = trial.outcome();
    } catch (const NumericalError&) {
      outcomes[number].reset();  // The assessment tells of it.
    }
  };
  const auto watch = [&] {
    if (observer && !observer({steps, total, total})) throw RunInterrupted();
  };
  share_threads(plan.trials(), threads, run, watch);
  return outcomes;
}

}  // namespace blockggm
