#include "core/posterior/verdict.hpp"
#include "io/result/arrays.hpp"

namespace blockggm {
namespace {

void write_run_attributes(const hdf5::Group& group, const PosteriorSummary& summary,
                          const Selection& selection, FitOrigin origin) {
  group.set_integer("chains", summary.chains);
  group.set_integer("iterations", summary.iterations);
  group.set_real("acceptance", summary.acceptance);
  group.set_real("covariance_error", summary.covariance_error);
  group.set_real("weight_evenness", summary.weight_evenness);
  group.set_integer("one_at_a_time", summary.is_one_at_a_time ? 1 : 0);
  if (summary.shared_start) group.set_real("shared_start", *summary.shared_start);
  const Verdict verdict = judge_convergence(summary, origin, selection);
  std::string text;
  for (const std::string& finding : verdict.findings) text += finding + " ";
  group.set_integer("converged", verdict.converged ? 1 : 0);
  group.set_text("verdict", text + verdict.advice);
}

void write_block_arrays(hdf5::ArrayWriter& writer, const PosteriorSummary& summary) {
  const std::vector<Axis> axes = hdf5::square_axes("group", summary.partition.group_names());
  const auto write = [&](const std::string& name, const std::vector<double>& by_block) {
    writer.write(name, axes, row_major(summary.partition.group_matrix(by_block)));
  };
  write("block_probability", summary.inclusion.probability);
  write("block_mcse", summary.inclusion.error);
  write("block_rhat", summary.inclusion.rhat);
  write("block_spread", summary.inclusion.spread);
  write("block_prior", summary.prior);
  if (summary.sparse_edges) write("block_density", summary.block_density());
}

void write_edge_arrays(hdf5::ArrayWriter& writer, const PosteriorSummary& summary,
                       const Selection& selection) {
  const Partition& partition = summary.partition;
  const BlockEvidence& edges = summary.edges();
  const std::vector<Axis> axes = hdf5::square_axes("variable", summary.variables);
  std::vector<std::string> groups;
  groups.reserve(partition.variables());
  for (int i = 0; i < partition.variables(); ++i) {
    groups.push_back(partition.group_names()[partition.group_of(i)]);
  }
  writer.write("variable_group", {axes.front()}, groups);
  const auto write = [&](const std::string& name, const std::vector<double>& by_block) {
    writer.write(name, axes, row_major(edges.partition.variable_matrix(by_block)));
  };
  write("edge_probability", edges.inclusion.probability);
  if (summary.sparse_edges) {
    write("edge_mcse", edges.inclusion.error);
    write("edge_rhat", edges.inclusion.rhat);
    write("edge_spread", edges.inclusion.spread);
  }
  writer.write("graph", axes,
               row_major<std::int8_t>(edges.expand(edges.select(selection).present)));
  writer.write("precision_mean", axes, row_major(summary.precision_mean));
  writer.write("partial_correlation", axes, row_major(summary.partial_correlation));
  const MatrixInterval& interval = summary.partial_correlation_interval;
  if (interval.lower.size() == 0) return;
  writer.write("partial_correlation_lower", axes, row_major(interval.lower));
  writer.write("partial_correlation_upper", axes, row_major(interval.upper));
}

void write_trace_table(hdf5::ArrayWriter& writer, const std::vector<TraceDiagnostics>& traces) {
  if (traces.empty()) return;
  Axis names{"trace", {}, {}};
  std::vector<double> values;
  for (const TraceDiagnostics& trace : traces) {
    names.labels.push_back(trace.name);
    values.insert(values.end(),
                  {trace.mean, trace.rhat, trace.bulk_ess, trace.tail_ess, trace.constancy});
  }
  const Axis statistics{"statistic", {"mean", "rhat", "ess_bulk", "ess_tail", "constancy"}, {}};
  writer.write("trace_diagnostics", {names, statistics}, values);
}

}  // namespace

std::vector<std::int8_t> block_flags(const Partition& partition, std::span<const int> blocks) {
  const std::size_t groups = partition.groups();
  std::vector<std::int8_t> flags(groups * groups);
  for (const int block : blocks) {
    const auto [first, second] = partition.blocks()[block];
    flags[first * groups + second] = flags[second * groups + first] = 1;
  }
  return flags;
}

void write_selection(const hdf5::Group& group, const Selection& selection) {
  group.set_text("selection", selection.rule == Selection::Rule::kBfdr ? "bfdr" : "median");
  group.set_real("bfdr_level", selection.level);
}

void write_summary(hdf5::ArrayWriter& writer, const PosteriorSummary& summary,
                   const Selection& selection, FitOrigin origin) {
  write_run_attributes(writer.group(), summary, selection, origin);
  write_selection(writer.group(), selection);
  write_block_arrays(writer, summary);
  write_edge_arrays(writer, summary, selection);
  write_trace_table(writer, summary.traces);
}

}  // namespace blockggm
