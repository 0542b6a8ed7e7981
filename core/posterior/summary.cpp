#include "core/posterior/summary.hpp"

#include <algorithm>
#include <cmath>

#include "core/posterior/diagnostics.hpp"
#include "core/posterior/pooling.hpp"

namespace blockggm {
namespace {

constexpr int kGraphsKept = 10;

TraceDiagnostics diagnose_trace(const std::string& name, const ChainDraws& values,
                                const ChainDraws& weights) {
  std::vector<double> all;
  double sum = 0;
  double total = 0;
  for (std::size_t chain = 0; chain < values.size(); ++chain) {
    for (std::size_t point = 0; point < values[chain].size(); ++point) {
      const double weight = weights.empty() ? 1 : weights[chain][point];
      all.push_back(values[chain][point]);
      sum += weight * all.back();
      total += weight;
    }
  }
  const auto at_median = std::count(all.begin(), all.end(), quantile(all, 0.5));
  return {.name = name,
          .mean = sum / total,
          .rhat = rank_rhat(values),
          .bulk_ess = bulk_ess(values),
          .tail_ess = tail_ess(values),
          .constancy = static_cast<double>(at_median) / count(all)};
}

/// Acceptance rates and weights describe the sampler, not the posterior, and are left out.
std::vector<TraceDiagnostics> diagnose_traces(std::span<const ChainOutput> chains) {
  const Alignment alignment = Alignment::of_traces(chains);
  if (alignment.chains().empty()) return {};
  const std::vector<Trace>& traces = chains[alignment.chains().front()].traces;
  ChainDraws weights;
  for (int trace = 0; trace < count(traces); ++trace) {
    if (traces[trace].name == "weight") weights = alignment.trace(chains, trace);
  }
  std::vector<TraceDiagnostics> result;
  for (int trace = 0; trace < count(traces); ++trace) {
    const std::string& name = traces[trace].name;
    if (name == "weight" || name == "acceptance") continue;
    result.push_back(diagnose_trace(name, alignment.trace(chains, trace), weights));
  }
  return result;
}

double weight_evenness(std::span<const ChainOutput> chains) {
  double points = 0;
  double sum = 0;
  double squares = 0;
  for (const ChainOutput& chain : chains) {
    for (const Trace& trace : chain.traces) {
      if (trace.name != "weight") continue;
      const Eigen::Map<const Vector> weights(trace.values.data(), count(trace.values));
      points += count(trace.values);
      sum += weights.sum();
      squares += weights.squaredNorm();
    }
  }
  return points > 0 ? sum * sum / (points * squares) : 1;
}

/// Random first graphs differ even where their densities agree.
std::optional<double> shared_start(const std::vector<const ChainOutput*>& chains) {
  const std::optional<double> first = chains.front()->start_density;
  const bool agree = std::ranges::all_of(
      chains, [&](const ChainOutput* chain) { return chain->start_density == first; });
  return agree && (chains.size() == 1 || first == 0 || first == 1) ? first : std::nullopt;
}

}  // namespace

std::string block_name(const Partition& partition, int block) {
  const Block& ends = partition.blocks()[block];
  const std::vector<std::string>& names = partition.group_names();
  if (partition.is_directed()) return names[ends.first] + " → " + names[ends.second];
  if (ends.is_loop()) return "within " + names[ends.first];
  return names[ends.first] + " – " + names[ends.second];
}

Matrix PosteriorSummary::edge_probability() const {
  return edges().partition.variable_matrix(edges().inclusion.probability);
}

std::vector<double> PosteriorSummary::block_density() const {
  const Matrix probability = edge_probability();
  std::vector<double> density(partition.blocks().size());
  for (int block = 0; block < count(density); ++block) {
    partition.for_each_edge(block, [&](int i, int j) { density[block] += probability(i, j); });
    density[block] /= partition.edges_in(block);
  }
  return density;
}

Matrix in_data_units(const Matrix& precision, const Vector& scale) {
  return precision.cwiseQuotient(scale.lazyProduct(scale.transpose()));
}

PosteriorSummary summarise_posterior(const Problem& problem, std::span<const ChainOutput> chains) {
  const int p = count(problem.variables);
  const bool is_directed = problem.partition.is_directed();
  PosteriorSummary summary;
  summary.name = problem.name;
  summary.variables = problem.variables;
  summary.partition = problem.groups();

  Matrix precision_sum = Matrix::Zero(p, p);
  Matrix edge_weight_sum = Matrix::Zero(p, p);
  double weight = 0;
  double accepted = 0;
  double proposals = 0;
  for (const ChainOutput* chain : started_chains(chains)) {
    ++summary.chains;
    summary.iterations += chain->iterations;
    if (std::isnan(chain->covariance_error) || chain->covariance_error > summary.covariance_error) {
      summary.covariance_error = chain->covariance_error;
    }
    if (!is_directed) precision_sum += chain->precision_sum;
    edge_weight_sum += chain->edge_weight_sum;
    weight += chain->weight;
    accepted += static_cast<double>(chain->accepted);
    proposals += static_cast<double>(chain->proposals);
  }
  if (summary.chains == 0) throw Refusal("no-iterations", "no chain has left burn-in");
  summary.acceptance = proposals > 0 ? accepted / proposals : 0;
  summary.is_one_at_a_time = proposals <= static_cast<double>(summary.iterations) &&
                             std::ranges::count_if(problem.block_priors(), is_hypothesis) > 1;
  if (!is_directed) summary.precision_mean = in_data_units(precision_sum / weight, problem.scale);
  summary.edge_weight = edge_weight_sum / weight;
  summary.edge_weight_interval = edge_weight_intervals(problem.partition, chains);

  summary.inclusion = pool_inclusion(chains);
  summary.prior = problem.link_priors();
  if (problem.sparse) {
    summary.sparse_edges = {Partition::singletons(problem.variables, is_directed),
                            std::exchange(summary.inclusion, pool_links(chains)),
                            problem.block_priors()};
  }
  if (problem.learns_groups()) {
    GroupEstimate estimate = estimate_groups(problem.sparse.value(), chains);
    summary.partition = std::move(estimate.groups);
    summary.inclusion = std::move(estimate.links);
    summary.prior.assign(summary.partition.blocks().size(), problem.graph_prior.inclusion(0));
    summary.learnt = std::move(estimate.learnt);
  }
  summary.shared_start = shared_start(started_chains(chains));
  summary.graphs = most_visited_graphs(chains, kGraphsKept);
  summary.weight_evenness = weight_evenness(chains);
  summary.traces = diagnose_traces(chains);
  return summary;
}

}  // namespace blockggm
