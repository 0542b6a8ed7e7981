#include <fmt/core.h>

#include <cmath>

#include "core/analysis/stopping.hpp"
#include "core/api/conversions.hpp"
#include "core/model/row_moments.hpp"
#include "core/model/scatter.hpp"
#include "core/posterior/selection.hpp"
#include "core/posterior/verdict.hpp"

namespace blockggm {
namespace {

/// A problem with its groups and priors, but no data yet.
Problem problem_from_options(int p, const FitOptions& options) {
  require_at_least(p, 2, "the number of variables");
  if (!options.groups.empty() && count(options.groups) != p) {
    throw InputError(
        fmt::format("there are {} variables, but groups for {}", p, options.groups.size()));
  }
  Problem problem = make_problem({}, Partition::from_sizes({p}));
  problem.partition =
      Partition::from_labels(options.groups.empty() ? problem.variables : options.groups);
  if (options.theta) problem.graph_prior = GraphPrior::bernoulli(*options.theta);
  problem.shape = options.prior.shape;
  problem.inverse_scale = inverse_scale_of(options.prior, p);
  return problem;
}

void require_varying_columns(const Matrix& rows) {
  for (int j = 0; j < rows.cols(); ++j) {
    const double least = rows.col(j).minCoeff<Eigen::PropagateNumbers>();
    if (least < rows.col(j).maxCoeff<Eigen::PropagateNumbers>()) continue;
    throw InputError(fmt::format("column {} is constant or empty", j + 1));
  }
}

template <class Data>
void set_observations(Problem& problem, Data data, const FitOptions& options) {
  if (options.scale) problem.scale = standardise(data);
  problem.observations = std::move(data);
}

SamplerKind kind_of_sampler(FitOptions::Sampler sampler) {
  if (sampler == FitOptions::Sampler::kCollapsed) return SamplerKind::kCollapsed;
  return sampler == FitOptions::Sampler::kBdrj ? SamplerKind::kBdrj : SamplerKind::kBirthDeath;
}

std::vector<ChainOutput> run_all_chains(const Problem& problem, const FitOptions& options) {
  ChainSettings settings;
  settings.sampler.kind = kind_of_sampler(options.sampler);
  const DefaultLengths defaults = default_lengths(problem, settings.sampler.kind);
  settings.burn_in = options.burn_in.value_or(defaults.burn_in);
  const std::int64_t first = options.iterations.value_or(defaults.first_check);
  const std::int64_t cap = options.iterations.value_or(defaults.cap);
  require_at_least(first, 1, "iterations");
  require_at_least(options.chains, 1, "chains");
  require_at_least(options.threads, 1, "threads");
  validate(settings, problem);
  // The streams of the program's `fit`, whose data set and method have no names.
  const Rng streams = Rng(options.seed).stream("").stream("");
  return run_chains(problem, settings, streams, options.chains, {first, cap}, options.threads);
}

FitResult fit_problem(const Problem& problem, const FitOptions& options) {
  const Selection selection{Selection::Rule::kBfdr, options.bfdr};
  validate(selection);
  validate(problem);
  const PosteriorSummary summary = summarise_posterior(problem, run_all_chains(problem, options));
  const Partition& partition = problem.partition;
  const std::vector<double>& probability = summary.inclusion.probability;
  const SelectedBlocks chosen = select_blocks(probability, summary.prior, selection);
  const std::vector<double> present(chosen.present.begin(), chosen.present.end());
  const Verdict verdict = judge_convergence(summary, FitOrigin::kAlone, selection);
  std::string text;
  for (const std::string& finding : verdict.findings) text += finding + "\n";
  return {partition.group_names(),
          to_dense(partition.group_matrix(probability)),
          to_dense(partition.group_matrix(summary.inclusion.error)),
          to_dense(partition.variable_matrix(probability)),
          to_dense(partition.variable_matrix(present)),
          to_dense(summary.precision_mean),
          to_dense(summary.partial_correlation),
          verdict.converged,
          text + verdict.advice};
}

}  // namespace

FitResult v1::fit(const DenseMatrix& rows, const FitOptions& options) {
  const Matrix table = from_dense(rows, "the table");
  Problem problem = problem_from_options(rows.columns, options);
  require_varying_columns(table);
  if (options.model == FitOptions::Model::kCopula) {
    problem.observations = make_copula_data(table);
  } else if (table.hasNaN()) {
    set_observations(problem, make_incomplete_data(table, options.center), options);
  } else {
    RowMoments moments(rows.columns);
    for (std::size_t start = 0; start < rows.values.size(); start += rows.columns) {
      moments.add(std::span(rows.values).subspan(start, rows.columns));
    }
    GaussianData data = moments.data(options.center);
    validate_variances(data, problem.variables);
    set_observations(problem, std::move(data), options);
  }
  return fit_problem(problem, options);
}

FitResult v1::fit_scatter(const DenseMatrix& scatter, double n, const FitOptions& options) {
  if (!(n >= 0 && std::isfinite(n))) throw InputError(fmt::format("n cannot be {}", n));
  if (options.model == FitOptions::Model::kCopula) {
    throw InputError("the copula model needs rows, not a scatter matrix");
  }
  GaussianData data{symmetric_from_dense(scatter, "the scatter matrix"), n};
  Problem problem = problem_from_options(scatter.rows, options);
  validate_variances(data, problem.variables);
  validate_semidefinite(data.scatter, problem.variables);
  set_observations(problem, std::move(data), options);
  return fit_problem(problem, options);
}

}  // namespace blockggm
