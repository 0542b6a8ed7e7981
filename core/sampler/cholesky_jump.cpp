#include "core/sampler/cholesky_jump.hpp"

#include <cmath>
#include <numbers>

namespace blockggm {

CholeskyJump::CholeskyJump(const BlockGraph& graph)
    : graph_(&graph), completion_(graph.expanded()) {}

void CholeskyJump::set_block(int block, bool present) {
  graph_->partition().for_each_edge(block,
                                    [&](int i, int j) { completion_.set_edge(i, j, present); });
}

double CholeskyJump::jump(const Matrix& precision, const Matrix& inverse_scale, int block,
                          bool present, double scale, Rng& rng) {
  const Partition& partition = graph_->partition();
  const int p = partition.variables();
  factorisation_.input(p) = precision;
  if (!factorisation_.factor()) {
    throw NumericalError("a G-Wishart draw is not positive definite to working precision");
  }
  PaddedMatrix& factor = factorisation_.lower();

  old_values_.clear();
  partition.for_each_edge(block, [&](int i, int j) {
    old_values_.push_back(factor(j, i));
    if (!present) factor(j, i) += scale * rng.normal();
  });
  first_changed_ = partition.members(partition.blocks()[block].first).front();
  set_block(block, !present);
  completion_.complete(factor, first_changed_);
  set_block(block, graph_->has(block));

  // Each edge (i, j) gives the Jacobian one more Φ_ii. In a removal the reverse proposal is centred
  // on the completion under the smaller graph, so both directions use the same differences.
  double log_addition = 0;
  const double* old_value = old_values_.data();
  partition.for_each_edge(block, [&](int i, int j) {
    const double step = (factor(j, i) - *old_value++) / scale;
    log_addition +=
        std::log(factor(i, i) * scale * std::sqrt(2 * std::numbers::pi)) + step * step / 2;
  });

  const auto product = completion_.product().view();
  double half_trace = 0;
  for (int j = first_changed_; j < p; ++j) {
    const auto change = (product.col(j) - precision.col(j)).tail(p - j);
    half_trace +=
        change.dot(inverse_scale.col(j).tail(p - j)) - change[0] * inverse_scale(j, j) / 2;
  }
  return (present ? -log_addition : log_addition) - half_trace;
}

void CholeskyJump::write_result(Matrix& precision) const {
  for (int j = first_changed_; j < precision.cols(); ++j) {
    for (int i = j; i < precision.rows(); ++i) {
      precision(i, j) = precision(j, i) = completion_.product()(i, j);
    }
  }
}

}  // namespace blockggm
