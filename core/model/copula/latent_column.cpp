#include "core/model/copula/latent_column.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/rows/normal.hpp"

namespace blockggm {
namespace {

constexpr double kUnbounded = std::numeric_limits<double>::infinity();
constexpr int kStrideRatio = 4;
// A knot that carries fewer cells adds nothing to redrawing them one by one.
constexpr int kFewestCarried = 5;

}  // namespace

// The cells on one side of a knot. When the knot moves by δ, a cell at z moves by δ·h, where
// h = base + slope·(z − anchor) is 1 at the knot and 0 at the anchor, the next knot, which stays.
// With no anchor, h = 1. The cells are stretched by 1 + slope·δ, and their h do not change.
struct LatentColumn::Flank {
  int begin = 0;
  int end = 0;
  double anchor = 0;
  double base = 1;
  double slope = 0;

  double share(double value) const { return base + slope * (value - anchor); }
  // All cells but the last level's largest, which is the knot or the anchor.
  double stretched() const { return std::max(end - begin - 1, 0); }
};

LatentColumn::LatentColumn(const ColumnRanks& ranks, Vector values, Vector means, Vector precisions)
    : ranks_(&ranks),
      values_(std::move(values)),
      means_(std::move(means)),
      precisions_(std::move(precisions)),
      tops_(ranks.levels()) {
  for (int level = 0; level < ranks.levels(); ++level) note_top(level);
}

void LatentColumn::note_top(int level) {
  const double* cells = values_.data();
  tops_[level] = static_cast<int>(
      std::max_element(cells + ranks_->level_begin(level), cells + ranks_->level_ends[level]) -
      cells);
}

double LatentColumn::draw_cell(int cell, double lower, double upper, Rng& rng) const {
  const double mean = means_[cell];
  if (precisions_.size() == 0) return mean + truncated_normal(lower - mean, upper - mean, rng);
  const double root = std::sqrt(precisions_[cell]);
  return mean + truncated_normal(root * (lower - mean), root * (upper - mean), rng) / root;
}

void LatentColumn::redraw_cells(Rng& rng) {
  const std::vector<int>& ends = ranks_->level_ends;
  double lower = -kUnbounded;
  for (int level = 0; level < count(ends); ++level) {
    double upper = kUnbounded;
    if (level + 1 < count(ends)) {
      upper = *std::min_element(values_.data() + ends[level], values_.data() + ends[level + 1]);
    }
    for (int i = ranks_->level_begin(level); i < ends[level]; ++i) {
      values_[i] = draw_cell(i, lower, upper, rng);
    }
    note_top(level);
    lower = values_[tops_[level]];
  }
  for (int i = ranks_->observed(); i < values_.size(); ++i)
    values_[i] = means_[i] + rng.normal() / std::sqrt(precision(i));
}

LatentColumn::Flank LatentColumn::flank(int from_level, int to_level, int anchor_level,
                                        double knot) const {
  Flank side{ranks_->level_begin(std::max(from_level, 0)),
             ranks_->level_ends[std::min(to_level, ranks_->levels() - 1)]};
  if (anchor_level >= 0 && anchor_level < ranks_->levels()) {
    side.anchor = values_[tops_[anchor_level]];
    side.base = 0;
    side.slope = 1 / (knot - side.anchor);
  }
  return side;
}

// With the shares h as coordinates, the knot's displacement has the log density
//     Σ_flanks stretched · log(1 + slope·δ) − δ Σ h (z − mean) − δ² Σ h² / 2,
// where the last two sums are weighted by the cells' precisions.
// The proposal is the normal of one Newton step, and Metropolis-Hastings corrects it.
void LatentColumn::move_knot(int level, int stride, Rng& rng) {
  const double knot = values_[tops_[level]];
  const Flank left = flank(level - stride + 1, level, level - stride, knot);
  const Flank right = flank(level + 1, level + stride, level + stride, knot);
  double squares = 0;
  double pull = 0;
  for (const Flank& side : {left, right}) {
    for (int i = side.begin; i < side.end; ++i) {
      const double share = side.share(values_[i]);
      squares += precision(i) * share * share;
      pull += precision(i) * share * (means_[i] - values_[i]);
    }
  }
  const auto newton = [&](double shift) {
    double gradient = pull - shift * squares;
    double curvature = squares;
    for (const Flank& side : {left, right}) {
      const double slope = side.slope / (1 + side.slope * shift);
      gradient += side.stretched() * slope;
      curvature += (side.stretched() + 1) * slope * slope;
    }
    return std::pair(gradient / curvature, curvature);
  };

  const auto [step, curvature] = newton(0);
  const double noise = rng.normal();
  const double shift = step + noise / std::sqrt(curvature);
  const double left_stretch = 1 + left.slope * shift;
  const double right_stretch = 1 + right.slope * shift;
  if (!(left_stretch > 0 && right_stretch > 0)) return;
  const auto [step_back, curvature_back] = newton(shift);
  const double miss = shift + step_back;
  const double log_ratio =
      left.stretched() * std::log(left_stretch) + right.stretched() * std::log(right_stretch) +
      shift * (pull - 0.5 * shift * squares) + 0.5 * (noise * noise - curvature_back * miss * miss);
  if (!(rng.uniform() < std::exp(log_ratio) * std::sqrt(curvature_back / curvature))) return;
  for (const Flank& side : {left, right}) {
    for (int i = side.begin; i < side.end; ++i) values_[i] += shift * side.share(values_[i]);
  }
}

void LatentColumn::warp(int stride, Rng& rng) {
  const int levels = ranks_->levels();
  for (int level = rng.below(stride); level < levels; level += stride) {
    const int carried = ranks_->level_ends[std::min(level + stride, levels - 1)] -
                        ranks_->level_begin(std::max(level - stride + 1, 0));
    if (carried >= kFewestCarried) move_knot(level, stride, rng);
  }
}

void LatentColumn::update(Rng& rng) {
  redraw_cells(rng);
  for (int stride = 1; stride < ranks_->levels(); stride *= kStrideRatio) warp(stride, rng);
}

}  // namespace blockggm
