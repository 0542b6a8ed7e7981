#include "core/assess/trial.hpp"

#include <atomic>

#include "core/assess/scores.hpp"
#include "core/base/parallel.hpp"
#include "core/posterior/pooling.hpp"
#include "core/posterior/summary.hpp"

namespace blockggm {
namespace {

/// Of a row, factors included, in the data's units. Under the copula it is the correlation.
Matrix mean_covariance(const std::vector<LabelledArray>& model) {
  for (const LabelledArray& own : model) {
    if (own.name != "covariance_mean" && own.name != "scale_matrix_mean" &&
        own.name != "correlation")
      continue;
    const auto p = static_cast<Eigen::Index>(own.axes.front().labels.size());
    return Eigen::Map<const Matrix>(own.values.data(), p, p);
  }
  throw std::logic_error("the model has no mean covariance");
}

std::vector<LabelledArray> model_arrays(const Problem& problem, const ChainOutput& output) {
  return summarise_model(problem, {&output.model_totals, 1});
}

Matrix held_out_scores(const AssessmentPlan& plan, int part, const Problem& problem,
                       const ChainOutput& output, const Matrix& first_half) {
  if (output.covariance_error > kCovarianceErrorLimit)
    throw NumericalError("the chain's running inverse of K lost its accuracy");
  const std::vector<LabelledArray> model = model_arrays(problem, output);
  const Matrix whole = mean_covariance(model);
  const std::int64_t early = plan.iterations / 2;
  const double share = static_cast<double>(early) / static_cast<double>(plan.iterations);
  const HeldOutRows held(plan, part);
  Matrix scores(plan.held_rows(part).size(), 3);
  scores << held.scores(whole, model), held.scores(first_half, model),
      held.scores((whole - share * first_half) / (1 - share), model);
  return scores;
}

std::optional<double> mean_factors(const std::vector<LabelledArray>& model) {
  const auto found = std::ranges::find(model, "factor_count_probability", &LabelledArray::name);
  if (found == model.end()) return std::nullopt;
  double mean = 0;
  for (int number = 0; number < count(found->values); ++number)
    mean += number * found->values[number];
  return mean;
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
  outcome.factors = mean_factors(model_arrays(problem, output));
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
  ChainSettings settings = plan.chain;
  if (plan.part_of(number) < plan.folds) settings.max_draws = 0;
  chain_.emplace(problem_, settings, streams.stream(plan.part_of(number)), 0);
}

void Trial::step(int threads) {
  Chain& chain = chain_.value();
  chain.step(threads);
  const int part = plan_->part_of(number_);
  if (part < plan_->folds && chain.steps() == plan_->chain.burn_in + plan_->iterations / 2)
    first_half_ = mean_covariance(model_arrays(problem_, chain.output()));
  if (chain.steps() < length()) return;
  const ChainOutput output = chain.output();
  outcome_ =
      part == plan_->folds
          ? graph_outcome(*plan_, problem_, output)
          : TrialOutcome{held_out_scores(*plan_, part, problem_, output, first_half_), {}, {}};
  chain_.reset();
}

void Trial::transfer(Archive& archive) {
  archive("outcome", outcome_);
  if (outcome_) return chain_.reset();
  // Earlier versions scored a chain by its stored draws. Such a chain is short, and begins again.
  std::optional<Matrix> half = first_half_;
  if (archive.if_set("first_half", half); !half) return;
  first_half_ = *half;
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
