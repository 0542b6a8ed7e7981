#include "core/sampler/edges/pair_move.hpp"

#include <algorithm>
#include <cmath>

#include "core/base/special.hpp"

namespace blockggm {
namespace {

constexpr int kMostTangents = 4;
constexpr double kSmallStep = 0.001;     // Squared, over b*: then η is as good as linear along it.
constexpr double kHopelessSquare = 150;  // Of the edge's z score.

double inner(const std::vector<double>& a, const std::vector<double>& b) {
  return Eigen::Map<const Vector>(a.data(), count(a))
      .dot(Eigen::Map<const Vector>(b.data(), count(a)));
}

}  // namespace

bool PairMove::factor(const Graph& graph) {
  const int other = nodes_.front();
  std::ranges::remove_copy(graph.neighbours(node_), std::back_inserter(nodes_), other);
  of_node_ = size();
  std::ranges::remove_copy(graph.neighbours(other), std::back_inserter(nodes_), node_);
  const int n = size();
  precision_->read_submatrix(nodes_, covariance_);
  const double* own = covariance_.column(0);
  kernels().multiply_add({covariance_.column(1), covariance_.stride(), own, 0, own + 1, 0, 1,
                          covariance_.stride(), n, 1, -1 / own[0]});

  const Matrix& d = precision_->inverse_scale();
  factor_.reshape(n + 1, n);
  factor_.clear();
  for (int b = 0; b < n; ++b) {
    const int owner = b < of_node_ ? node_ : other;
    const double* from = covariance_.column(b + 1) + 1;
    double* to = factor_.column(b);
    const auto scale = [&](int first, int end, double by) {
#pragma omp simd
      for (int a = first; a < end; ++a) to[a] = by * from[a];
    };
    scale(b, of_node_, d(node_, node_));
    scale(std::max(b, of_node_), n, d(other, owner));
    to[n] = d(nodes_[b + 1], owner);
  }
  regression_ = d(other, node_) / d(node_, node_);
  rate_ = d(other, other) - regression_ * d(other, node_);
  degrees_ = precision_->shape() + 1;
  spread_ = std::sqrt(2 / (9 * degrees_));
  for (auto* values : {&reciprocals_, &entries_, &gradient_}) values->resize(n);
  slope_.resize(n + 1);
  return rate_ > 0 &&
         kernels().cholesky(factor_.data(), factor_.stride(), n + 1, n, reciprocals_.data());
}

void PairMove::evaluate() {
  const int n = size();
  for (int a = 0; a < n; ++a) entries_[a] = point_[a] - factor_(n, a);
  kernels().back_substitute(factor_.data(), factor_.stride(), reciprocals_.data(), n,
                            entries_.data());
  std::fill(gradient_.begin(), gradient_.end(), 0.0);
  const int theirs = n - of_node_;
  kernels().multiply_add({gradient_.data() + of_node_, 0, covariance_.column(1) + 1 + of_node_,
                          covariance_.stride(), entries_.data(), 1, 0, theirs, 1, of_node_});
  schur_ = degrees_ * cube_root() * cube_root() * cube_root() / rate_;
  deviation_ = std::sqrt(schur_ / precision_->inverse_scale()(node_, node_));
  eta_ = (regression_ * schur_ - inner(gradient_, entries_)) / deviation_;
}

void PairMove::linearise() {
  evaluate();
  const int n = size();
  const int theirs = n - of_node_;
  for (int a = 0; a < of_node_; ++a) {
    gradient_[a] = Eigen::Map<const Vector>(covariance_.column(a + 1) + 1 + of_node_, theirs)
                       .dot(Eigen::Map<const Vector>(entries_.data() + of_node_, theirs));
  }
  for (int a = 0; a < n; ++a) slope_[a] = gradient_[a] * (-1 / deviation_);
  kernels().forward_substitute(factor_.data(), factor_.stride(), reciprocals_.data(), n,
                               slope_.data());
  slope_[n] = (regression_ * schur_ / deviation_ - eta_ / 2) * 3 * spread_ / cube_root();
  level_ = eta_ - inner(slope_, point_);
  steepness_ = 1 + inner(slope_, slope_);
}

// Gauss-Newton steps toward the likeliest y without the edge. They start from y = 0, so the tangent
// depends only on the rest of K.
bool PairMove::find_tangent() {
  point_.assign(size() + 1, 0);
  for (int step = 0; step < kMostTangents; ++step) {
    linearise();
    if (!(level_ * level_ < kHopelessSquare * steepness_)) return false;
    double moved = 0;
    for (int a = 0; a <= size(); ++a) {
      const double next = -level_ / steepness_ * slope_[a];
      const double change = next - std::exchange(point_[a], next);
      moved += change * change;
    }
    if (moved < kSmallStep * degrees_) break;
    point_.back() = std::max(point_.back(), -0.5 / spread_);
  }
  return true;
}

void PairMove::read_present_point() {
  const int n = size();
  for (int a = 0; a < n; ++a) {
    entries_[a] = precision_->entry(nodes_[a + 1], a < of_node_ ? node_ : nodes_.front());
  }
  for (int a = 0; a < n; ++a) {
    point_[a] = factor_(n, a) + Eigen::Map<const Vector>(factor_.column(a) + a, n - a)
                                    .dot(Eigen::Map<const Vector>(entries_.data() + a, n - a));
  }
  point_[n] = (std::cbrt(rate_ / (degrees_ * covariance_(0, 0))) - 1) / spread_ + spread_;
}

// The density of (y, K_jk = 0) with the edge, over that of y under the tangent.
double PairMove::log_weight() const {
  const double root = cube_root();
  if (!(root > 0)) return -HUGE_VAL;
  const double half = schur_ * rate_ / 2;
  const double log_zeta = degrees_ / 2 * std::log(half) - half - log_gamma(degrees_ / 2);
  const double tangent = level_ + inner(slope_, point_);
  return log_zeta + std::log(3 * spread_ / (root * deviation_ * std::sqrt(steepness_))) +
         (point_.back() * point_.back() + tangent * tangent - eta_ * eta_ -
          level_ * level_ / steepness_) /
             2;
}

std::optional<double> PairMove::propose(const Graph& graph, int node, int other, Rng& rng) {
  node_ = node;
  nodes_.assign(1, other);
  is_adding_ = !graph.has_edge(node, other);
  if (!factor(graph) || !find_tangent()) return std::nullopt;
  if (is_adding_) {
    read_present_point();
  } else {
    rng.fill_normal(point_.data(), count(point_));
    const double step = (level_ + inner(slope_, point_) + rng.normal()) / steepness_;
    for (int a = 0; a <= size(); ++a) point_[a] -= step * slope_[a];
  }
  evaluate();
  return log_weight();
}

void PairMove::accept(Rng& rng) {
  const int n = size();
  const int other = nodes_.front();
  double edge = 0;
  if (is_adding_) {
    rng.fill_normal(point_.data(), n);
    point_[n] = (std::cbrt(2 * rng.gamma(degrees_ / 2) / degrees_) - 1) / spread_ + spread_;
    evaluate();
    edge = deviation_ * (rng.normal() - eta_);
  }
  double explained = 0;
  for (int b = of_node_; b < n; ++b) {
    const double* column = covariance_.column(b + 1) + 1;
    double sum = column[b] * entries_[b];
    for (int a = b + 1; a < n; ++a) sum += 2 * column[a] * entries_[a];
    explained += sum * entries_[b];
  }
  precision_->replace(other, std::span(nodes_).subspan(1 + of_node_), entries_.data() + of_node_,
                      schur_, explained);
  for (int a = 0; a < of_node_; ++a) precision_->set_entry(nodes_[a + 1], node_, entries_[a]);
  precision_->set_entry(other, node_, edge);
}

}  // namespace blockggm
