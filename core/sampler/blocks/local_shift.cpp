#include "core/sampler/blocks/local_shift.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace blockggm {
namespace {

constexpr int kMostLocalEntries = 700;

}  // namespace

bool LocalShift::list_entries(const BlockGraph& graph, int block) {
  const Partition& partition = graph.partition();
  nodes_.clear();
  for (const int group : {partition.blocks()[block].first, partition.blocks()[block].second}) {
    const auto members = partition.members(group);
    const auto neighbours = graph.expanded().neighbours(members.front());
    nodes_.insert(nodes_.end(), members.begin(), members.end());
    nodes_.insert(nodes_.end(), neighbours.begin(), neighbours.end());
  }
  std::sort(nodes_.begin(), nodes_.end());
  nodes_.erase(std::unique(nodes_.begin(), nodes_.end()), nodes_.end());

  entries_.clear();
  std::vector<FreeEntry> own;
  for (int c = 0; c < count(nodes_); ++c) {
    entries_.push_back({c, c, -1});
    for (int r = c + 1; r < count(nodes_); ++r) {
      const int owner =
          partition.block_between(partition.group_of(nodes_[r]), partition.group_of(nodes_[c]));
      if (owner == block || graph.has(owner))
        (owner == block ? own : entries_).push_back({r, c, owner});
    }
  }
  size_ = count(own);
  entries_.insert(entries_.end(), own.begin(), own.end());
  return count(entries_) <= kMostLocalEntries;
}

bool LocalShift::prepare(const BlockGraph& graph, const Precision& posterior,
                         const Matrix& mean_covariance, int block) {
  posterior_ = &posterior;
  adding_ = !graph.has(block);
  if (!list_entries(graph, block)) return false;
  covariance_ = posterior.covariance().view()(nodes_, nodes_);
  write_hessian(entries_, entries_, mean_covariance(nodes_, nodes_), (posterior.shape() - 2) / 2,
                hessian_.input(count(entries_)));
  return hessian_.factor();
}

Vector LocalShift::present_coefficients() const {
  const auto root = hessian_.lower().view().bottomRightCorner(size_, size_);
  Vector values(size_);
  for (int k = 0; k < size_; ++k) {
    const FreeEntry& entry = entries_[entries_.size() - size_ + k];
    values[k] = posterior_->matrix()(nodes_[entry.row], nodes_[entry.column]);
  }
  for (int k = 0; k < size_; ++k)
    values[k] = root.col(k).tail(size_ - k).dot(values.tail(size_ - k));
  return values;
}

Vector LocalShift::whitened_gradient(const Eigen::Ref<const Matrix>& covariance) const {
  const int n = count(entries_);
  Vector gradient(n);
  for (int a = 0; a < n; ++a) {
    const auto [i, j, block] = entries_[a];
    gradient[a] = entries_[a].multiplicity() / 2 *
                  ((posterior_->shape() - 2) * covariance(i, j) -
                   posterior_->inverse_scale()(nodes_[i], nodes_[j]));
  }
  const auto root = hessian_.lower().view();
  for (int a = 0; a < n; ++a) {
    gradient[a] /= root(a, a);
    gradient.tail(n - a - 1) -= gradient[a] * root.col(a).tail(n - a - 1);
  }
  return gradient.tail(size_);
}

double LocalShift::log_normal_volume() const {
  return 0.5 * size_ * std::log(2 * std::numbers::pi) -
         hessian_.lower().view().diagonal().tail(size_).array().log().sum();
}

double LocalShift::foreseen_log_weight() const {
  return 0.5 * (present_coefficients() + whitened_gradient(covariance_)).squaredNorm() +
         log_normal_volume();
}

double LocalShift::propose(Rng& rng) {
  Vector noise(size_);
  if (adding_) rng.fill_normal(noise.data(), size_);
  const Vector coefficients =
      adding_ ? Vector(whitened_gradient(covariance_) + noise) : present_coefficients();
  Vector shift = Vector::Zero(count(entries_));
  shift.tail(size_) = (adding_ ? 1 : -1) * coefficients;
  hessian_.back_substitute(shift.data());

  change_.setZero(count(nodes_), count(nodes_));
  for (int a = 0; a < count(entries_); ++a) {
    const auto [i, j, block] = entries_[a];
    const bool vanishes = !adding_ && a >= count(entries_) - size_;
    change_(i, j) = change_(j, i) =
        vanishes ? -posterior_->matrix()(nodes_[i], nodes_[j]) : shift[a];
  }

  // The inverse of Σ on the neighbourhood is a Schur complement of K, and changes as K does.
  if (!factorisation_.invert(covariance_, inverse_)) return -HUGE_VAL;
  log_determinant_change_ = factorisation_.log_determinant();
  if (!factorisation_.invert(inverse_.view() + change_, inverse_)) return -HUGE_VAL;
  log_determinant_change_ += factorisation_.log_determinant();

  if (!adding_) noise = coefficients - whitened_gradient(inverse_.view());
  const double half_trace =
      change_.cwiseProduct(posterior_->inverse_scale()(nodes_, nodes_)).sum() / 2;
  return (posterior_->shape() - 2) / 2 * log_determinant_change_ - half_trace +
         (adding_ ? 1 : -1) * (noise.squaredNorm() / 2 + log_normal_volume());
}

void LocalShift::commit(Precision& posterior, int threads) const {
  const Matrix moved = posterior.matrix()(nodes_, nodes_) + change_;
  ColumnChanges changes;
  changes.log_determinant_change = log_determinant_change_;
  for (int c = 0; c < count(nodes_); ++c) {
    changes.changes.push_back({nodes_[c], count(changes.values), c, moved(c, c)});
    changes.nodes.insert(changes.nodes.end(), nodes_.begin(), nodes_.begin() + c);
    changes.values.insert(changes.values.end(), moved.col(c).begin(), moved.col(c).begin() + c);
  }
  posterior.commit(changes, inverse_.view(), threads);
}

}  // namespace blockggm
