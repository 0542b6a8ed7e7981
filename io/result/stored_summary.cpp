#include "io/result/stored_summary.hpp"

#include <algorithm>
#include <numeric>

#include "core/tally/drawn_values.hpp"

namespace blockggm {
namespace {

std::vector<double> stored_by_block(const hdf5::Group& group, const std::string& name,
                                    const Partition& partition) {
  const Matrix matrix = read_reals(group, name, square_axes("", partition.group_names()));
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
  const std::vector<std::string> names = read_texts(group, "trace");
  const Matrix table =
      read_reals(group, "trace_diagnostics", {{"", names, {}}, numbered_axis("", 5)});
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
  learnt.agreement = {read_partition(group, "given_group", p), values[0], values[1], values[2],
                      values[3]};
  return learnt;
}

/// Adds the tables of `tally` whose arrays `find` gives by their names.
void add_estimates(std::vector<Estimates>& all, const Tally& tally, const Partition& groups,
                   const std::function<LabelledArray(const std::string&)>& find) {
  for (const SummaryTable& table : tally.tables) {
    const LabelledArray mean = find(table.array);
    if (mean.axes.empty()) continue;
    const bool is_by_block = table.listing == "blocks";
    const int rows = is_by_block ? groups.groups() : groups.variables();
    const bool is_by_row = is_by_block || mean.axes.front().name == "variable";
    const Axis& quantities = is_by_row ? mean.axes.back() : mean.axes.front();
    const auto arranged = [&](const LabelledArray& array) -> Matrix {
      if (is_by_block && array.axes.empty()) return {};
      if ((is_by_block && quantities.size() != rows) ||
          std::ssize(array.values) != std::int64_t{rows} * count(quantities.labels))
        throw Refusal("damaged-file", "the array " + array.name + " does not fit its axes");
      const Eigen::Map<const Vector> cells(array.values.data(), std::ssize(array.values));
      if (is_by_row) return cells.reshaped(Eigen::AutoSize, rows).transpose();
      return cells.reshaped(rows, Eigen::AutoSize);
    };
    all.push_back({&table, quantities, arranged(mean), arranged(find(table.array + "_lower")),
                   arranged(find(table.array + "_upper"))});
  }
}

}  // namespace

PosteriorSummary stored_posterior(const hdf5::Group& group) {
  const bool is_directed = group.has_attribute("directed");
  PosteriorSummary summary;
  summary.variables = read_texts(group, "variable");
  const int p = count(summary.variables);
  summary.partition = read_partition(group, "variable_group", p, is_directed);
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
    const Partition edges = Partition::singletons(summary.variables, is_directed);
    summary.sparse_edges = {edges, stored_inclusion(group, "edge", edges),
                            edges_fixed_by(summary.prior, summary.partition)};
    if (group.has("coclustering")) summary.learnt = stored_learnt_groups(group, edges);
  }
  summary.graphs = stored_graphs(group, summary.partition);
  const auto by_pair = [&](const std::string& name) {
    return read_reals(group, name, square_axes("", summary.variables));
  };
  const std::string weight = summary.weight_name();
  if (!is_directed) summary.precision_mean = by_pair("precision_mean");
  summary.edge_weight = by_pair(weight);
  if (group.has(weight + "_lower"))
    summary.edge_weight_interval = {by_pair(weight + "_lower"), by_pair(weight + "_upper")};
  summary.traces = stored_diagnostics(group);
  return summary;
}

Matrix Estimates::prominence() const {
  if (!table->has_units) return mean.cwiseAbs();
  const Eigen::ArrayXXd ratio = mean.array().abs() / (upper - lower).array();
  return ratio.isNaN().select(0, ratio);
}

std::vector<Estimates> stored_estimates(const hdf5::Group& group,
                                        const PosteriorSummary& posterior) {
  std::vector<Estimates> all;
  for (const Tally& tally : tallies()) {
    add_estimates(all, tally, posterior.partition, [&](const std::string& name) {
      return group.has(name) ? hdf5::read_labelled(group, name) : LabelledArray{name, {}, {}};
    });
  }
  return all;
}

std::vector<Estimates> estimates_of_draws(const StoredDraws& draws, const Tally& tally,
                                          const TallyRequest& request) {
  const std::vector<double> weights = draws.weights();
  const double total = std::reduce(weights.begin(), weights.end());
  DrawnSeries values(tally.series(request.groups));
  for (int draw = 0; draw < count(weights); ++draw)
    values.add(tally.measure_draw(draws.precision(draw), request.groups), weights[draw] / total);
  const std::vector<LabelledArray> arrays = tally.summarise(values, request);
  std::vector<Estimates> all;
  add_estimates(all, tally, request.groups, [&](const std::string& name) {
    const auto found = std::ranges::find(arrays, name, &LabelledArray::name);
    return found == arrays.end() ? LabelledArray() : *found;
  });
  return all;
}

}  // namespace blockggm
