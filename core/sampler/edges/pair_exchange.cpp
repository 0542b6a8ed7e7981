#include "core/sampler/edges/pair_exchange.hpp"

#include <algorithm>
#include <cmath>

namespace blockggm {

// Up to a constant, E[(X + q)^(−1/2)] = ∫ (1 + t²)^(−(ν+1)/2) exp(−q t²/2) dt. The nodes are evenly
// spaced in x, where t = sinh(x)/√(ν + 1).
Attenuation::Attenuation(double degrees) {
  constexpr double kStep = 0.2;
  double total = 0;
  for (int k = 0; k == 0 || weights_.back() > 1e-11; ++k) {
    const double square = std::pow(std::sinh(k * kStep), 2) / (degrees + 1);
    exponents_.push_back(-square / 2);
    total += weights_.emplace_back((k == 0 ? 0.5 : 1) * std::cosh(k * kStep) *
                                   std::exp(-(degrees + 1) / 2 * std::log1p(square)));
  }
  for (double& weight : weights_) weight /= total;
}

double Attenuation::operator()(double q) const {
  double sum = 0;
  for (int k = 0; k < count(weights_) && q * exponents_[k] > -24; ++k) {
    sum += weights_[k] * std::exp(q * exponents_[k]);
  }
  return sum;
}

void PairExchange::begin(int node) {
  node_ = node;
  auxiliary_->loosen_if_needed(node);
  auxiliary_->take_out(node);
}

void PairExchange::list_nodes(const Graph& graph) {
  const int other = nodes_.front();
  const auto mine = graph.neighbours(node_);
  const auto theirs = graph.neighbours(other);
  marks_.resize(graph.nodes());
  nodes_.resize(mine.size() + theirs.size() + 2);
  int size = 1;
  const auto append = [&](std::span<const int> from, std::uint8_t mark) {
    for (const int node : from) {
      nodes_[size] = node;
      size += marks_[node] == mark && node != node_ && node != other ? 1 : 0;
    }
    return size;
  };
  for (const int node : mine) marks_[node] = 1;
  for (const int node : theirs) marks_[node] += 2;
  of_other_ = append(theirs, 3);
  of_node_ = append(theirs, 2);
  nodes_.resize(append(mine, 1));
  for (const int node : mine) marks_[node] = 0;
  for (const int node : theirs) marks_[node] = 0;
}

void PairExchange::factor() {
  auxiliary_->read_submatrix(nodes_, other_factor_);
  scratch_.clear();
  for (int a = 0; a < count(nodes_); ++a) {
    if (a < of_other_ || a >= of_node_) scratch_.push_back(a);
  }
  const int size = count(scratch_);
  coupling_.assign(size, 0);
  // The factor's last row then has the square (X + q)/D_kk of the present column.
  coupling_[0] = 1;
  node_factor_.reshape(size + 1, size);
  node_reciprocals_.resize(size);
  other_reciprocals_.resize(of_node_);
  const Kernels& kernel = kernels();
  if (!kernel.cholesky_of_submatrix(other_factor_.data(), other_factor_.stride(), scratch_.data(),
                                    coupling_.data(), size, node_factor_.data(),
                                    node_factor_.stride(), node_reciprocals_.data()) ||
      !kernel.cholesky(other_factor_.data(), other_factor_.stride(), count(nodes_), of_node_,
                       other_reciprocals_.data())) {
    fail_covariance();
  }
}

double PairExchange::draw_coupling(Rng& rng) {
  const int theirs = of_node_ - of_other_;
  const int mine = count(nodes_) - of_node_;
  rng.fill_normal(noise_.data() + of_other_, theirs);
  double* v = coupling_.data();
  std::fill_n(v, mine, 0.0);
  kernels().multiply_add({v, 0, other_factor_.column(of_other_) + of_node_, other_factor_.stride(),
                          noise_.data() + of_other_, 1, 0, mine, 1, theirs});
  kernels().forward_substitute(node_factor_.column(of_other_) + of_other_, node_factor_.stride(),
                               node_reciprocals_.data() + of_other_, mine, v);
  return Eigen::Map<Vector>(v, mine).squaredNorm();
}

// With the edge, column k's noise is standard normal and its χ² has b + 1 degrees of freedom. Let X
// be that χ² plus the squares of the common neighbours' noise. Without the edge the density gains
// the factor (X + q)^(−1/2), and rejection from X ~ χ²(b + c) draws from it.
double PairExchange::propose(const Graph& graph, int other, bool is_present, Rng& rng) {
  nodes_.assign(1, other);
  list_nodes(graph);
  factor();
  const int common = of_other_ - 1;
  const double shape = auxiliary_->shape();
  noise_.resize(of_node_);
  rng.fill_normal(noise_.data() + 1, common);
  chi_squared_ = 2 * rng.gamma((shape + 1) / 2);
  double q = draw_coupling(rng);
  if (!is_present) {
    double x = 2 * rng.gamma((shape + common) / 2);
    for (; std::pow(rng.uniform(), 2) * (x + q) > x; q = draw_coupling(rng)) {
      x = 2 * rng.gamma((shape + common) / 2);
    }
    Eigen::Map<Vector> shared(noise_.data() + 1, common);
    const double ratio = x / (chi_squared_ + shared.squaredNorm());
    chi_squared_ *= ratio;
    shared *= std::sqrt(ratio);
  }
  q_ = q;
  is_present_ = is_present;
  while (count(attenuations_) <= common) attenuations_.emplace_back(shape + count(attenuations_));
  return q == 0 ? 0 : std::log(attenuations_[common](q));
}

double PairExchange::solve_column(int node, int end) {
  Eigen::Map<Vector> noise(noise_.data(), end);
  const double variance = 1 / auxiliary_->inverse_scale()(node, node);
  noise *= std::sqrt(variance);
  chi_squared_ *= variance;
  const double explained = noise.squaredNorm();
  kernels().back_substitute(other_factor_.data(), other_factor_.stride(), other_reciprocals_.data(),
                            end, noise_.data());
  return explained;
}

// But for its scale, column k's density with the edge is that without it times √a, where
// a = (X + q)/(D_kk W_kk). The present column is a draw from one of these, and the proposed one
// from the other. A Metropolis swap of the two keeps both laws, and mostly leaves W as it is.
void PairExchange::accept(Rng& rng) {
  const int other = nodes_.front();
  auxiliary_->set_entry(other, node_, 0);
  noise_.front() = 0;
  const Eigen::Map<Vector> noise(noise_.data(), of_node_);
  const double proposed = (chi_squared_ + noise.head(of_other_).squaredNorm() + q_) /
                          (chi_squared_ + noise.squaredNorm());
  const double present =
      node_factor_.view().bottomRows(1).squaredNorm() / auxiliary_->entry(other, other);
  if (std::pow(rng.uniform(), 2) < (is_present_ ? present / proposed : proposed / present)) return;
  const double explained = solve_column(other, of_node_);
  auxiliary_->replace(other, std::span(nodes_).subspan(1, of_node_ - 1), noise_.data() + 1,
                      chi_squared_, explained);
}

void PairExchange::end(const Graph& graph, Rng& rng) {
  const auto neighbours = graph.neighbours(node_);
  const int size = count(neighbours);
  nodes_.assign(neighbours.begin(), neighbours.end());
  auxiliary_->read_submatrix(nodes_, other_factor_);
  other_reciprocals_.resize(size);
  if (!kernels().cholesky(other_factor_.data(), other_factor_.stride(), size, size,
                          other_reciprocals_.data())) {
    fail_covariance();
  }
  noise_.resize(size);
  rng.fill_normal(noise_.data(), size);
  chi_squared_ = 2 * rng.gamma(auxiliary_->shape() / 2);
  const double explained = solve_column(node_, size);
  auxiliary_->put_in(node_, nodes_, noise_.data(), chi_squared_, explained);
}

}  // namespace blockggm
