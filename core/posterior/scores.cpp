#include "core/posterior/scores.hpp"

#include <algorithm>
#include <functional>
#include <limits>

#include "core/base/finding.hpp"
#include "core/base/linear_algebra.hpp"
#include "core/posterior/partitions.hpp"

namespace blockggm {
namespace {

double possible_edges(const Graph& graph) {
  return graph.nodes() * (graph.nodes() - 1.0) / 2;
}

void require_same_nodes(Eigen::Index estimate, Eigen::Index truth) {
  if (estimate != truth) throw Refusal("bad-size", "the estimate and the truth differ in size");
}

}  // namespace

GraphScores score_graph(const Graph& estimate, const Graph& truth) {
  require_same_nodes(estimate.nodes(), truth.nodes());
  double found = 0;
  for (int i = 0; i < estimate.nodes(); ++i) {
    for (const int j : estimate.neighbours(i)) {
      if (i < j && truth.has_edge(i, j)) ++found;
    }
  }
  const double invented = estimate.edges() - found;
  const double wrong = invented + truth.edges() - found;
  const double absent = possible_edges(truth) - truth.edges();
  return {.f1 = wrong == 0 ? 1 : 2 * found / (2 * found + wrong),
          .std_shd = wrong / possible_edges(truth),
          .sensitivity = found / truth.edges(),
          .specificity = (absent - invented) / absent};
}

std::vector<RocPoint> roc_curve(const Matrix& edge_probability, const Graph& truth) {
  require_same_nodes(edge_probability.rows(), truth.nodes());
  const double absent = possible_edges(truth) - truth.edges();
  if (truth.edges() == 0 || absent == 0) return {};
  std::vector<std::pair<double, bool>> edges;
  for (int j = 0; j < truth.nodes(); ++j) {
    for (int i = 0; i < j; ++i) edges.emplace_back(edge_probability(i, j), truth.has_edge(i, j));
  }
  std::sort(edges.begin(), edges.end(), std::greater<>());
  std::vector<RocPoint> curve(1);
  double found = 0;
  for (int taken = 1; taken <= count(edges); ++taken) {
    if (edges[taken - 1].second) ++found;
    if (taken < count(edges) && edges[taken].first == edges[taken - 1].first) continue;
    curve.push_back({(taken - found) / absent, found / truth.edges()});
  }
  return curve;
}

double area_under_roc(const Matrix& edge_probability, const Graph& truth) {
  const std::vector<RocPoint> curve = roc_curve(edge_probability, truth);
  if (curve.empty()) return std::numeric_limits<double>::quiet_NaN();
  double area = 0;
  for (int i = 1; i < count(curve); ++i) {
    area += (curve[i].false_positive_rate - curve[i - 1].false_positive_rate) *
            (curve[i].true_positive_rate + curve[i - 1].true_positive_rate) / 2;
  }
  return area;
}

double kullback_leibler_loss(const Matrix& estimate, const Matrix& truth) {
  require_same_nodes(estimate.rows(), truth.rows());
  if (!is_positive_definite(estimate) || !is_positive_definite(truth)) {
    return std::numeric_limits<double>::quiet_NaN();
  }
  const double trace = inverse(truth).cwiseProduct(estimate).sum();
  const auto p = static_cast<double>(truth.rows());
  return (trace - p - log_determinant(estimate) + log_determinant(truth)) / 2;
}

std::array<double, kFitScoreNames.size()> score_fit(const PosteriorSummary& summary,
                                                    const Selection& selection,
                                                    const FitTruth& truth) {
  const BlockEvidence& edges = summary.edges();
  const GraphScores graph = score_graph(
      Graph::from_adjacency(edges.expand(edges.select(selection).present)), truth.graph);
  return {graph.f1,
          graph.std_shd,
          graph.sensitivity,
          graph.specificity,
          area_under_roc(summary.edge_probability(), truth.graph),
          truth.precision ? kullback_leibler_loss(summary.precision_mean, *truth.precision)
                          : std::nan("")};
}

double score_network(const PosteriorSummary& summary, const Selection& selection,
                     const Matrix& truth) {
  const Matrix selected = summary.edges().expand(summary.edges().select(selection).present);
  require_same_nodes(selected.rows(), truth.rows());
  const auto size = [](const Matrix& graph) { return graph.sum() - graph.trace(); };
  const double both = size(selected) + size(truth);
  return both == 0 ? 1 : 2 * size(selected.cwiseProduct(truth)) / both;
}

double score_groups(const PosteriorSummary& summary, const FitTruth& truth) {
  if (!summary.learnt || !truth.groups) return std::nan("");
  return adjusted_rand_index(summary.partition.numbers(), truth.groups->numbers());
}

}  // namespace blockggm
