#include "core/sampler/edges/neighbourhood.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace blockggm {

void Neighbourhood::begin(DeferredPrecision& precision, int node, std::span<const int> neighbours) {
  precision_ = &precision;
  node_ = node;
  nodes_ = static_cast<int>(precision.inverse_scale().rows());
  has_changed_ = false;
  factor(neighbours);
}

void Neighbourhood::factor(std::span<const int> neighbours) {
  constexpr int kSpareSlots = 4;
  members_.assign(neighbours.begin(), neighbours.end());
  top_ = padded(size());
  capacity_ = padded(size() + kSpareSlots);
  factor_.reshape(top_ + height(), capacity_);
  combined_.reshape(height(), 1);
  weights_.resize(capacity_);
  columns_.resize(capacity_);
  std::iota(columns_.begin(), columns_.end(), 0);

  const double* d_column = precision_->inverse_scale().col(node_).data();
  precision_->read_columns(members_, rows(0) + capacity_, factor_.stride());
  for (int b = 0; b < size(); ++b) {
    double* candidates = rows(b) + capacity_;
    std::fill(factor_.column(b), candidates, 0.0);
    std::fill(candidates + nodes_, factor_.column(b + 1), 0.0);
    for (int a = b; a < size(); ++a) factor_(a, b) = candidates[members_[a]];
    rows(b)[b] = 1;
    candidates[nodes_] = d_column[members_[b]];
  }
  if (!kernels().cholesky(factor_.data(), factor_.stride(), factor_.rows(), size(),
                          weights_.data())) {
    fail_covariance();
  }
  statistics_.reshape(nodes_, 2);
  std::copy_n(precision_->diagonal(), nodes_, statistics_.column(0));
  std::copy_n(d_column, nodes_, statistics_.column(1));
  for (const int k : {0, 1})
    std::fill(statistics_.column(k) + nodes_, statistics_.column(k + 1), 0);
  explain(rows(0) + capacity_, size(), 1);
}

void Neighbourhood::explain(const double* candidates, int columns, double sign) {
  kernels().explain_rows(candidates, factor_.stride(), nodes_, columns, sign, statistics_.column(0),
                         statistics_.column(1));
}

int Neighbourhood::slot_of(int member) const {
  return static_cast<int>(std::find(members_.begin(), members_.end(), member) - members_.begin());
}

void Neighbourhood::combine(int columns) {
  kernels().combine_columns(rows(0), factor_.stride(), height(), columns_.data(), weights_.data(),
                            columns, combined_.data());
}

void Neighbourhood::isolate(int member) {
  const int slot = slot_of(member);
  Eigen::Map<Vector> direction(weights_.data(), size());
  for (int b = 0; b < size(); ++b) direction[b] = rows(b)[slot];
  direction.normalize();
  combine(size());
}

EdgeScores Neighbourhood::scores(const double* guesses, const double* priors) const {
  return {statistics_.column(0), statistics_.column(1), guesses, priors,
          0.5 / precision_->inverse_scale()(node_, node_)};
}

EdgeScores Neighbourhood::scores_without(int member, const double* guesses, const double* priors) {
  isolate(member);
  EdgeScores result = scores(guesses, priors);
  result.lifted = combined_.data() + capacity_;
  result.lifted_residual = result.lifted[nodes_];
  return result;
}

// With y the member's row of L⁻ᵀ, it would have s = 1/|y|² and r = y·z/|y|² as a candidate.
double Neighbourhood::log_gain(int member) const {
  const int slot = slot_of(member);
  double squares = 0;
  double product = 0;
  for (int b = 0; b < size(); ++b) {
    squares += rows(b)[slot] * rows(b)[slot];
    product += rows(b)[slot] * rows(b)[capacity_ + nodes_];
  }
  const double d_jj = precision_->inverse_scale()(node_, node_);
  return 0.5 * (std::log(squares) + product * product / (squares * d_jj));
}

void Neighbourhood::add(int candidate) {
  has_changed_ = true;
  if (size() == capacity_) factor(std::vector(members_));
  const int last = size();
  for (int b = 0; b < last; ++b) weights_[b] = rows(b)[capacity_ + candidate];
  combine(last);

  Eigen::Map<Vector, Eigen::Aligned16> column(rows(last), height());
  column.head(capacity_).setUnit(last);
  precision_->read_columns({&candidate, 1}, rows(last) + capacity_, factor_.stride());
  column.tail(height() - capacity_ - nodes_).setZero();
  column[capacity_ + nodes_] = precision_->inverse_scale()(candidate, node_);
  const double variance = column[capacity_ + candidate] - combined_(capacity_ + candidate, 0);
  if (!(variance > 0)) fail_covariance();
  column = (column - combined_.view().col(0)) * (1 / std::sqrt(variance));
  members_.push_back(candidate);
  explain(rows(last) + capacity_, 1, 1);
}

// A Householder reflection turns the member's own direction into the last column, which is dropped.
void Neighbourhood::remove(int member) {
  has_changed_ = true;
  isolate(member);
  explain(combined_.data() + capacity_, 1, -1);
  const int last = size() - 1;
  const double sign = std::copysign(1, weights_[last]);
  combined_.view().col(0) +=
      sign * Eigen::Map<const Vector, Eigen::Aligned16>(rows(last), height());
  kernels().multiply_add({rows(0), factor_.stride(), combined_.data(), 0, weights_.data(), 0, 1,
                          height(), last, 1, -1 / (1 + sign * weights_[last])});
  const int slot = slot_of(member);
  for (int b = 0; b < last; ++b) {
    rows(b)[slot] = rows(b)[last];
    rows(b)[last] = 0;
  }
  members_[slot] = members_[last];
  members_.pop_back();
  precision_->set_entry(member, node_, 0);
}

// The coordinates x = Lᵀu are independent Normal(−z/D_jj, 1/D_jj). Then u = L⁻ᵀx, and C u = Q x.
void Neighbourhood::draw(double relaxation, Rng& rng) {
  const double variance = 1 / precision_->inverse_scale()(node_, node_);
  const double kept = has_changed_ ? 0 : relaxation;
  const double deviation = std::sqrt(variance * (1 - kept * kept));
  rng.fill_normal(weights_.data(), size());
  double explained = 0;
  for (int b = 0; b < size(); ++b) {
    const double* q = rows(b) + capacity_;
    double present = 0;
    for (int a = 0; kept != 0 && a < size(); ++a) {
      present += q[members_[a]] * precision_->entry(members_[a], node_);
    }
    weights_[b] = deviation * weights_[b] + kept * present - (1 - kept) * variance * q[nodes_];
    explained += weights_[b] * weights_[b];
  }
  combine(size());
  const double gamma = 2 * variance * rng.gamma(precision_->shape() / 2);
  precision_->put_in(node_, members_, combined_.data(), gamma, explained,
                     combined_.data() + capacity_);
}

}  // namespace blockggm
