#include "core/sampler/collapsed/survey.hpp"

#include <cmath>
#include <numbers>

#include "core/base/linear_algebra.hpp"

namespace blockggm {
namespace {

constexpr double kLeastSwapOdds = -7;
constexpr double kLeastRivalry = 2;
constexpr double kOddsShrinkage = 0.8;

/// The block that a swap would remove.
struct SwapSide {
  int block;
  double log_odds;
  Vector mean;
  Matrix whitening;  // The inverse of B on its own slots.
  std::vector<int> slots;
};

}  // namespace

double foreseen_variance(double log_odds) {
  const double p = 1 / (1 + std::exp(std::min(kOddsShrinkage * std::abs(log_odds), 100.0)));
  return p * (1 - p);
}

Survey::Survey(const FrameBasis& basis, const BlockGraph& graph, const Precision& posterior,
               PriorOdds prior_odds)
    : graph_(&graph),
      prior_odds_(std::move(prior_odds)),
      frame_(graph.partition(), basis, posterior) {
  if (!active_.reset(frame_, graph)) fail_singular_hessian();
}

double Survey::log_odds(int block) {
  const int size = graph_->partition().edges_in(block);
  const Vector zeros = Vector::Zero(size);
  if (!active_.prepare(block, size, zeros.data())) fail_singular_hessian();
  return 0.5 * (active_.mean().squaredNorm() + size * std::log(2 * std::numbers::pi)) +
         active_.log_volume() + prior_odds_(block);
}

std::vector<Rivalry> Survey::rivalries(const std::vector<int>& blocks) {
  std::vector<SwapSide> present;
  for (const int block : blocks) {
    if (!graph_->has(block)) continue;
    const double odds = log_odds(block);
    const std::vector<int> slots = active_.slots();
    const Matrix own = active_.directions()(slots, Eigen::all);
    const Matrix whitening = solve(own.lazyProduct(own.transpose()), own).transpose();
    present.push_back({block, odds, active_.mean(), whitening, slots});
  }

  // With Y the entering block's directions on the leaving block's whitened entries, the removal
  // turns the entering block's curvature from I to I + YᵀY, and its slope from m to m − Yᵀm′.
  std::vector<Rivalry> found;
  Matrix y;
  Vector slope;
  for (const int block : blocks) {
    if (graph_->has(block)) continue;
    const double odds = log_odds(block);
    const Vector& mean = active_.mean();
    for (const SwapSide& leaving : present) {
      const auto is_rivalry = [&](double gain) {
        return gain > kLeastRivalry && odds + gain - leaving.log_odds > kLeastSwapOdds;
      };
      y = leaving.whitening.lazyProduct(active_.directions()(leaving.slots, Eigen::all));
      slope = mean - y.transpose().lazyProduct(leaving.mean);
      if (!is_rivalry(0.5 * (slope.squaredNorm() - mean.squaredNorm()))) continue;
      const Matrix curvature = Matrix::Identity(y.cols(), y.cols()) + y.transpose().lazyProduct(y);
      const double gain = 0.5 * (slope.dot(solve(curvature, slope).col(0)) - mean.squaredNorm() -
                                 log_determinant(curvature));
      if (is_rivalry(gain)) {
        found.push_back({std::min(block, leaving.block), std::max(block, leaving.block),
                         foreseen_variance(odds + gain - leaving.log_odds)});
      }
    }
  }
  return found;
}

}  // namespace blockggm
