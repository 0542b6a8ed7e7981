#include "core/analysis/arrays.hpp"
#include "core/posterior/pooling.hpp"

namespace blockggm {
namespace {

LabelledArray trace_diagnostics(const std::vector<TraceDiagnostics>& traces) {
  LabelledArray table{
      "trace_diagnostics",
      {{"trace", {}, {}}, {"statistic", {"mean", "rhat", "ess_bulk", "ess_tail", "constancy"}, {}}},
      {}};
  for (const TraceDiagnostics& trace : traces) {
    table.axes.front().labels.push_back(trace.name);
    table.values.insert(table.values.end(),
                        {trace.mean, trace.rhat, trace.bulk_ess, trace.tail_ess, trace.constancy});
  }
  return table;
}

void visit_visited_graphs(const PosteriorSummary& summary, const ArrayVisitor& visit) {
  if (summary.graphs.empty()) return;
  const Axis rank = numbered_axis("rank", count(summary.graphs));
  LabelledArray graphs{"visited_graph", square_axes("group", summary.partition.group_names()), {}};
  graphs.axes.insert(graphs.axes.begin(), rank);
  LabelledArray shares{"visited_share", {rank}, {}};
  for (const GraphVisits& graph : summary.graphs) {
    const std::vector<double> own = block_flags(summary.partition, graph.blocks);
    graphs.values.insert(graphs.values.end(), own.begin(), own.end());
    shares.values.push_back(graph.weight);
  }
  visit(std::move(graphs), ValueKind::kFlag);
  visit(std::move(shares), ValueKind::kReal);
}

void visit_learnt_groups(const PosteriorSummary& summary, const LearntGroups& learnt,
                         const ArrayVisitor& visit) {
  const Partition& pairs = summary.edges().partition;
  const std::vector<Axis> axes = square_axes("variable", summary.variables);
  const auto by_pair = [&](const char* name, const Matrix& values) {
    visit(labelled(name, axes, values), ValueKind::kReal);
  };
  by_pair("coclustering", learnt.coclustering(pairs));
  by_pair("coclustering_mcse", pairs.variable_matrix(learnt.together.error));
  by_pair("coclustering_spread", pairs.variable_matrix(learnt.together.spread));
  visit({"group_certainty", {axes.front()}, learnt.certainty}, ValueKind::kReal);
  Axis counts = numbered_axis("group_count", count(learnt.count_probability));
  for (double& value : counts.values) ++value;
  visit({"group_count_probability", {counts}, learnt.count_probability}, ValueKind::kReal);
  if (const auto& agreement = learnt.agreement) {
    visit({"given_group_agreement",
           {{"agreement", {"estimate", "mean", "lower", "upper"}, {}}},
           {agreement->of_estimate, agreement->mean, agreement->lower, agreement->upper}},
          ValueKind::kReal);
  }
}

}  // namespace

std::vector<double> block_flags(const Partition& partition, std::span<const int> blocks) {
  std::vector<double> flags(partition.blocks().size());
  for (const int block : blocks) flags[block] = 1;
  return labelled("", {}, partition.group_matrix(flags)).values;
}

void visit_estimates(const Result& result, const ArrayVisitor& visit) {
  const PosteriorSummary& summary = result.summary;
  const BlockEvidence& edges = summary.edges();
  const std::vector<Axis> groups = square_axes("group", summary.partition.group_names());
  const std::vector<Axis> variables = square_axes("variable", summary.variables);
  const auto by_block = [&](const char* name, const std::vector<double>& values) {
    visit(labelled(name, groups, summary.partition.group_matrix(values)), ValueKind::kReal);
  };
  const auto by_pair = [&](const std::string& name, const Matrix& values) {
    if (values.size() > 0) visit(labelled(name, variables, values), ValueKind::kReal);
  };
  by_block("block_probability", summary.inclusion.probability);
  by_block("block_mcse", summary.inclusion.error);
  by_block("block_rhat", summary.inclusion.rhat);
  by_block("block_spread", summary.inclusion.spread);
  by_block("block_prior", summary.prior);
  by_pair("edge_probability", summary.edge_probability());
  if (summary.sparse_edges) {
    by_block("block_density", summary.block_density());
    by_pair("edge_mcse", edges.partition.variable_matrix(edges.inclusion.error));
    by_pair("edge_rhat", edges.partition.variable_matrix(edges.inclusion.rhat));
    by_pair("edge_spread", edges.partition.variable_matrix(edges.inclusion.spread));
  }
  visit(labelled("graph", variables, edges.expand(edges.select(result.selection).present)),
        ValueKind::kFlag);
  by_pair("precision_mean", summary.precision_mean);
  by_pair(summary.weight_name(), summary.edge_weight);
  by_pair(summary.weight_name() + "_lower", summary.edge_weight_interval.lower);
  by_pair(summary.weight_name() + "_upper", summary.edge_weight_interval.upper);
  if (summary.partition.is_directed()) {
    const Vector& scale = result.problem.scale;
    by_pair("coefficient_in_units",
            scale.cwiseInverse().asDiagonal() * summary.edge_weight * scale.asDiagonal());
  }
  if (summary.learnt) visit_learnt_groups(summary, *summary.learnt, visit);
  if (!summary.traces.empty()) visit(trace_diagnostics(summary.traces), ValueKind::kReal);
}

void visit_selected(const PosteriorSummary& summary, const Selection& selection,
                    const ArrayVisitor& visit) {
  const Partition& groups = summary.partition;
  const std::vector<Axis> axes = square_axes("group", groups.group_names());
  visit(labelled("block_graph", axes, summary.by_group(summary.select(selection).present)),
        ValueKind::kFlag);
  visit(labelled("block_unsettled", axes, summary.by_group(summary.reruns(selection).unsettled)),
        ValueKind::kFlag);
}

void visit_details(const Result& result, const ArrayVisitor& visit) {
  const PosteriorSummary& summary = result.summary;
  const Partition& partition = summary.partition;
  const std::vector<Axis> axes = square_axes("group", partition.group_names());
  visit_selected(summary, result.selection, visit);
  visit(labelled("block_bayes_factor", axes, summary.bayes_factors()), ValueKind::kReal);
  visit_visited_graphs(summary, visit);
  for (LabelledArray& array : summarise_tallies(result.problem, result.chains))
    visit(std::move(array), ValueKind::kReal);
  if (partition.is_directed()) return;  // It has no rows of its own.

  std::vector<Record> totals;
  for (const ChainOutput* chain : started_chains(result.chains))
    totals.push_back(chain->model_totals);
  for (LabelledArray& array : summarise_model(result.problem, totals))
    visit(std::move(array), ValueKind::kReal);
}

}  // namespace blockggm
