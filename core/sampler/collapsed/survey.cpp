#include "core/sampler/collapsed/survey.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/base/linear_algebra.hpp"

namespace blockggm {
namespace {

constexpr double kLeastRivalry = 2;
constexpr double kOddsShrinkage = 0.8;

/// The bundle that a swap would remove.
struct SwapSide {
  int number;
  double log_odds;
  Vector mean;
  Matrix whitening;  // The inverse of B on its own slots.
  std::vector<int> slots;
};

}  // namespace

std::vector<Rivalry> remember_rivalries(std::vector<Rivalry> found,
                                        const std::vector<Rivalry>& earlier, std::size_t most) {
  for (Rivalry old : earlier) {
    old.variance /= 2;
    const auto same = std::ranges::find_if(found, [&](const Rivalry& other) {
      return other.block == old.block && other.rival == old.rival;
    });
    if (same == found.end()) {
      found.push_back(old);
    } else {
      same->variance = std::max(same->variance, old.variance);
    }
  }
  std::ranges::stable_sort(found, std::greater<>(), &Rivalry::variance);
  found.resize(std::min(found.size(), most));
  return found;
}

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

double Survey::log_odds(std::span<const int> blocks) {
  if (!active_.prepare(blocks)) fail_singular_hessian();
  const int size = count(active_.own());
  return 0.5 * (active_.mean().squaredNorm() + size * std::log(2 * std::numbers::pi)) +
         active_.log_volume() + prior_odds_(blocks);
}

std::vector<Rivalry> Survey::rivalries(const std::vector<Bundle>& bundles, double least_odds) {
  std::vector<SwapSide> present;
  for (const auto& [number, blocks] : bundles) {
    if (!graph_->has(blocks.front())) continue;
    const double odds = log_odds(blocks);
    const std::vector<int> slots = active_.slots();
    const Matrix own = active_.directions()(slots, Eigen::indexing::all);
    const Matrix whitening = solve(own.lazyProduct(own.transpose()), own).transpose();
    present.push_back({number, odds, active_.mean(), whitening, slots});
  }

  // With Y the entering block's directions on the leaving block's whitened entries, the removal
  // turns the entering block's curvature from I to I + YᵀY, and its slope from m to m − Yᵀm′.
  std::vector<Rivalry> found;
  Matrix y;
  Vector slope;
  for (const auto& [number, blocks] : bundles) {
    if (graph_->has(blocks.front())) continue;
    const double odds = log_odds(blocks);
    const Vector& mean = active_.mean();
    for (const SwapSide& leaving : present) {
      const auto is_rivalry = [&](double gain) {
        return gain > kLeastRivalry && odds + gain - leaving.log_odds > least_odds;
      };
      y = leaving.whitening.lazyProduct(active_.directions()(leaving.slots, Eigen::indexing::all));
      slope = mean - y.transpose().lazyProduct(leaving.mean);
      if (!is_rivalry(0.5 * (slope.squaredNorm() - mean.squaredNorm()))) continue;
      const Matrix curvature = Matrix::Identity(y.cols(), y.cols()) + y.transpose().lazyProduct(y);
      const double gain = 0.5 * (slope.dot(solve(curvature, slope).col(0)) - mean.squaredNorm() -
                                 log_determinant(curvature));
      if (is_rivalry(gain)) {
        found.push_back({std::min(number, leaving.number), std::max(number, leaving.number),
                         foreseen_variance(odds + gain - leaving.log_odds)});
      }
    }
  }
  return found;
}

}  // namespace blockggm
