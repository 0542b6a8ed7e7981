#include "io/result/write.hpp"

#include <limits>

#include "core/posterior/pooling.hpp"
#include "core/posterior/scores.hpp"
#include "io/result/arrays.hpp"

namespace blockggm {
namespace {

constexpr double kMissingScore = std::numeric_limits<double>::quiet_NaN();

void write_block_evidence(hdf5::ArrayWriter& writer, const PosteriorSummary& summary,
                          const Selection& selection) {
  const Partition& partition = summary.partition;
  const InclusionEstimate& inclusion = summary.inclusion;
  const std::vector<Axis> axes = hdf5::square_axes("group", partition.group_names());
  const auto write_flags = [&](const std::string& name, const std::vector<std::uint8_t>& flags) {
    const std::vector<double> values(flags.begin(), flags.end());
    writer.write(name, axes, row_major<std::int8_t>(partition.group_matrix(values)));
  };
  write_flags("block_graph", summary.select(selection).present);
  write_flags("block_unsettled", summary.reruns(selection).unsettled);
  const Matrix factors = partition.group_matrix(inclusion.probability)
                             .binaryExpr(partition.group_matrix(summary.prior), &bayes_factor);
  writer.write("block_bayes_factor", axes, row_major(factors));
}

void write_visited_graphs(hdf5::ArrayWriter& writer, const PosteriorSummary& summary) {
  if (summary.graphs.empty()) return;
  std::vector<std::int8_t> flags;
  std::vector<double> shares;
  for (const GraphVisits& graph : summary.graphs) {
    const std::vector<std::int8_t> own = block_flags(summary.partition, graph.blocks);
    flags.insert(flags.end(), own.begin(), own.end());
    shares.push_back(graph.weight);
  }
  std::vector<Axis> axes = hdf5::square_axes("group", summary.partition.group_names());
  axes.insert(axes.begin(), hdf5::numbered_axis("rank", count(shares)));
  writer.write("visited_graph", axes, flags);
  writer.write("visited_share", {axes.front()}, shares);
}

void write_model_arrays(hdf5::ArrayWriter& writer, const Problem& problem,
                        std::span<const ChainOutput> chains) {
  std::vector<Record> totals;
  for (const ChainOutput* chain : started_chains(chains)) totals.push_back(chain->model_totals);
  for (const LabelledArray& array : summarise_model(problem, totals)) {
    writer.write(array.name, array.axes, array.values);
  }
}

}  // namespace

void write_fit(const hdf5::Group& root, const Problem& problem, std::span<const ChainOutput> chains,
               const Selection& selection) {
  if (started_chains(chains).empty()) return;
  const PosteriorSummary summary = summarise_posterior(problem, chains);
  hdf5::ArrayWriter writer(root.make_group("summary"));
  write_summary(writer, summary, selection, FitOrigin::kAlone);
  write_block_evidence(writer, summary, selection);
  write_visited_graphs(writer, summary);
  write_model_arrays(writer, problem, chains);
  write_samples(root, problem, chains);
}

StudyWriter::StudyWriter(const hdf5::Group& root, StudyLayout layout, const Selection& selection)
    : root_(root), layout_(std::move(layout)), selection_(selection) {
  layout_.scenarios.resize(layout_.replicates.size());
  const std::vector<Axis> axes = {{"method", layout_.methods, {}},
                                  {"replicate", layout_.replicates, {}}};
  hdf5::ArrayWriter writer(root.make_group("scores"));
  write_selection(writer.group(), selection);
  for (const char* name : kScoreNames) scores_.push_back(writer.create(name, axes, kMissingScore));
  writer.write("scenario", {axes.back()}, layout_.scenarios);
}

void StudyWriter::add(int method, int replicate, const Problem& problem,
                      std::span<const ChainOutput> chains, const FitTruth& truth,
                      double cpu_seconds) const {
  if (started_chains(chains).empty()) return;
  const PosteriorSummary summary = summarise_posterior(problem, chains);
  hdf5::ArrayWriter writer(root_.make_group("fits/" + layout_.methods.at(method) + "/" +
                                            layout_.replicates.at(replicate)));
  write_summary(writer, summary, selection_, FitOrigin::kStudy);
  const std::vector<Axis> axes = hdf5::square_axes("variable", problem.variables);
  writer.write("true_graph", axes, row_major<std::int8_t>(truth.graph.adjacency()));
  if (truth.precision) writer.write("true_precision", axes, row_major(*truth.precision));

  const BlockEvidence& edges = summary.edges();
  const GraphScores graph = score_graph(
      Graph::from_adjacency(edges.expand(edges.select(selection_).present)), truth.graph);
  const std::array<double, kScoreNames.size()> values = {
      graph.f1,
      graph.std_shd,
      graph.sensitivity,
      graph.specificity,
      area_under_roc(summary.edge_probability(), truth.graph),
      truth.precision ? kullback_leibler_loss(summary.precision_mean, *truth.precision)
                      : kMissingScore,
      cpu_seconds,
      writer.group().real("converged")};
  for (std::size_t score = 0; score < values.size(); ++score) {
    scores_[score].write<double>({method, replicate}, {1, 1}, {values[score]});
  }
}

}  // namespace blockggm
