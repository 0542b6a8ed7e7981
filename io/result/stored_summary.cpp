#include "io/result/stored_summary.hpp"

#include <algorithm>

namespace blockggm {
namespace {

std::vector<double> stored_by_block(const hdf5::Group& group, const std::string& name,
                                    const Partition& partition) {
  const Matrix matrix = stored_matrix(group, name, partition.groups(), partition.groups());
  std::vector<double> values;
  for (const auto [first, second] : partition.blocks()) values.push_back(matrix(first, second));
  return values;
}

InclusionEstimate stored_inclusion(const hdf5::Group& group, const std::string& unit,
                                   const Partition& partition) {
  const auto read = [&](const char* name) {
    return stored_by_block(group, unit + name, partition);
  };
  return {read("_probability"), read("_mcse"), read("_rhat"), read("_spread")};
}

std::vector<TraceDiagnostics> stored_diagnostics(const hdf5::Group& group) {
  if (!group.has("trace")) return {};
  const std::vector<std::string> names = stored_labels(group, "trace");
  const Matrix table = stored_matrix(group, "trace_diagnostics", count(names), 5);
  std::vector<TraceDiagnostics> traces;
  traces.reserve(names.size());
  for (int i = 0; i < count(names); ++i) {
    traces.push_back({names[i], table(i, 0), table(i, 1), table(i, 2), table(i, 3), table(i, 4)});
  }
  return traces;
}

std::vector<GraphVisits> stored_graphs(const hdf5::Group& group, const Partition& partition) {
  if (!group.has("visited_share")) return {};
  const std::int64_t groups = partition.groups();
  std::vector<GraphVisits> graphs;
  for (const double share : group.dataset("visited_share").read<double>()) {
    const auto flags = group.dataset("visited_graph")
                           .read<std::int8_t>({count(graphs), 0, 0}, {1, groups, groups});
    graphs.push_back({{}, share});
    for (int block = 0; block < count(partition.blocks()); ++block) {
      const auto [first, second] = partition.blocks()[block];
      if (flags[first * groups + second] != 0) graphs.back().blocks.push_back(block);
    }
  }
  return graphs;
}

Partition stored_groups(const hdf5::Group& group, const std::string& name, int p) {
  return Partition::from_labels(group.dataset(name).read<std::string>({0}, {p}));
}

LearntGroups stored_learnt_groups(const hdf5::Group& group, const Partition& pairs) {
  const int p = pairs.variables();
  LearntGroups learnt;
  learnt.together.probability = stored_by_block(group, "coclustering", pairs);
  learnt.together.error = stored_by_block(group, "coclustering_mcse", pairs);
  learnt.together.spread = stored_by_block(group, "coclustering_spread", pairs);
  learnt.certainty = group.dataset("group_certainty").read<double>({0}, {p});
  learnt.count_probability = group.dataset("group_count_probability").read<double>({0}, {p});
  if (!group.has("given_group")) return learnt;
  const std::vector<double> values = group.dataset("given_group_agreement").read<double>({0}, {4});
  learnt.agreement = {stored_groups(group, "given_group", p), values[0], values[1], values[2],
                      values[3]};
  return learnt;
}

}  // namespace

Matrix stored_matrix(const hdf5::Group& group, const std::string& name, int rows, int columns) {
  const std::vector<double> values = group.dataset(name).read<double>({0, 0}, {rows, columns});
  return Eigen::Map<const Matrix>(values.data(), columns, rows).transpose();
}

std::vector<std::string> stored_labels(const hdf5::Group& group, const std::string& name) {
  return group.dataset(name).read<std::string>();
}

PosteriorSummary stored_posterior(const hdf5::Group& group) {
  PosteriorSummary summary;
  summary.variables = stored_labels(group, "variable");
  const int p = count(summary.variables);
  summary.partition = stored_groups(group, "variable_group", p);
  summary.chains = std::max(1, static_cast<int>(group.integer("chains")));
  summary.iterations = group.integer("iterations");
  summary.acceptance = group.real("acceptance");
  summary.covariance_error = group.real("covariance_error");
  if (group.has_attribute("weight_evenness")) {
    summary.weight_evenness = group.real("weight_evenness");
  }
  summary.is_one_at_a_time =
      group.has_attribute("one_at_a_time") && group.integer("one_at_a_time") != 0;
  if (group.has_attribute("shared_start")) summary.shared_start = group.real("shared_start");
  summary.inclusion = stored_inclusion(group, "block", summary.partition);
  summary.prior = stored_by_block(group, "block_prior", summary.partition);
  if (group.has("edge_mcse")) {
    const Partition edges = Partition::singletons(summary.variables);
    summary.sparse_edges = {edges, stored_inclusion(group, "edge", edges),
                            edges_fixed_by(summary.prior, summary.partition)};
    if (group.has("coclustering")) summary.learnt = stored_learnt_groups(group, edges);
  }
  summary.graphs = stored_graphs(group, summary.partition);
  summary.precision_mean = stored_matrix(group, "precision_mean", p, p);
  summary.partial_correlation = stored_matrix(group, "partial_correlation", p, p);
  if (group.has("partial_correlation_lower")) {
    summary.partial_correlation_interval = {
        stored_matrix(group, "partial_correlation_lower", p, p),
        stored_matrix(group, "partial_correlation_upper", p, p)};
  }
  summary.traces = stored_diagnostics(group);
  return summary;
}

std::optional<CentralitySummary> stored_centralities(const hdf5::Group& group, int variables) {
  if (!group.has("centrality")) return std::nullopt;
  const std::vector<std::string> measures = stored_labels(group, "measure");
  const auto read = [&](const char* name) {
    return stored_matrix(group, name, variables, count(measures));
  };
  return {{measures, read("centrality"), read("centrality_lower"), read("centrality_upper")}};
}

std::optional<CentralitySummary> centralities_of_draws(const hdf5::Group& root,
                                                       const Partition& groups) {
  if (!root.has("posterior/precision")) return std::nullopt;
  const hdf5::Group group = root.group("posterior");
  const hdf5::Dataset draws = group.dataset("precision");
  const hdf5::Shape shape = draws.shape();
  const int p = groups.variables();
  const bool has_weights = group.has("weight");
  Histograms tally(p * kCentralities);
  for (std::int64_t chain = 0; chain < shape.at(0); ++chain) {
    for (std::int64_t draw = 0; draw < shape.at(1); ++draw) {
      const std::vector<double> values = draws.read<double>({chain, draw, 0, 0}, {1, 1, p, p});
      tally.add(centralities(Eigen::Map<const Matrix>(values.data(), p, p), groups.numbers()),
                has_weights ? group.dataset("weight").read<double>({chain, draw}, {1, 1})[0] : 1);
    }
  }
  return summarise_centralities(tally, p, !groups.has_only_singletons());
}

}  // namespace blockggm
