#pragma once

#include <array>
#include <map>
#include <optional>
#include <vector>

#include "core/graph/graph.hpp"
#include "core/posterior/summary.hpp"

// How well an estimate recovers a known truth, over the C(p, 2) possible edges. A rate with nothing
// to count, such as the sensitivity for an empty true graph, is NaN.

namespace blockggm {

struct GraphScores {
  double f1 = 0;           ///< 2TP / (2TP + FP + FN), and 1 if both graphs are empty.
  double std_shd = 0;      ///< (FP + FN) / C(p, 2).
  double sensitivity = 0;  ///< TP / (TP + FN).
  double specificity = 0;  ///< TN / (TN + FP).
};
GraphScores score_graph(const Graph& estimate, const Graph& truth);

struct RocPoint {
  double false_positive_rate = 0;
  double true_positive_rate = 0;
};
/// From (0, 0) to (1, 1), with a point for each distinct probability. Empty if the truth is the
/// empty or the complete graph.
std::vector<RocPoint> roc_curve(const Matrix& edge_probability, const Graph& truth);

/// The chance that a true edge has a higher probability than an absent one, with ties as a half.
double area_under_roc(const Matrix& edge_probability, const Graph& truth);

/// KL(N(0, K⁻¹) ‖ N(0, K̂⁻¹)) = [tr(K⁻¹ K̂) − p − log(|K̂| / |K|)] / 2, where K is `truth`. NaN unless
/// both are positive definite.
double kullback_leibler_loss(const Matrix& estimate, const Matrix& truth);

/// What a simulated data set was drawn from.
struct FitTruth {
  Graph graph;
  std::optional<Matrix> precision;  ///< In the data's own units.
  std::optional<Partition> groups{};
  std::map<std::string, Matrix> networks{};  ///< Further ones, with 1 for an edge or an arrow.
};

/// The scores of a fit in a study. Those that depend on the selection come first.
inline constexpr std::array kFitScoreNames{"f1",          "std_shd", "sensitivity",
                                           "specificity", "auc",     "kl_loss"};
inline constexpr int kSelectionScores = 4;
std::array<double, kFitScoreNames.size()> score_fit(const PosteriorSummary& summary,
                                                    const Selection& selection,
                                                    const FitTruth& truth);
/// The further networks that a study scores. Each score's name ends in "_f1".
inline constexpr std::array kScoredNetworks{"between", "temporal"};
/// The F1 of such a network, over the edges or arrows between different variables.
double score_network(const PosteriorSummary& summary, const Selection& selection,
                     const Matrix& truth);
/// The adjusted Rand index of learnt groups with the true ones. NaN if they were not learnt.
double score_groups(const PosteriorSummary& summary, const FitTruth& truth);

}  // namespace blockggm
