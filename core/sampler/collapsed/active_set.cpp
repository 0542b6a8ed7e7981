#include "core/sampler/collapsed/active_set.hpp"

namespace blockggm {
namespace {

constexpr int kLargestKeptFactor = 700;  // Entries. Beyond this, memory counts for more.
constexpr int kMostWaiting = 12;

}  // namespace

bool ActiveSet::reset(const Frame& frame, const BlockGraph& graph) {
  frame_ = &frame;
  const int candidates = count(frame.candidates());
  entries_.clear();
  spare_.clear();
  slots_.assign(candidates, -1);
  for (int entry = 0; entry < candidates; ++entry) {
    if (!graph.has(frame.candidates()[entry].block)) continue;
    slots_[entry] = count(entries_);
    entries_.push_back(entry);
  }
  factorisation_.input(count(entries_), true) = frame.curvature().view()(entries_, entries_);
  if (!factorisation_.factor()) return false;
  covariance_.reshape(candidates, candidates);
  terms_.reshape(candidates, kMostWaiting);
  signed_terms_.reshape(candidates, kMostWaiting);
  waiting_ = 0;
  factorisation_.write_inverse(covariance_);
  if (count(entries_) > kLargestKeptFactor) factorisation_ = {};
  return true;
}

void ActiveSet::clear_slot(int slot) {
  covariance_.view().col(slot).head(count(entries_)).setZero();
  covariance_.view().row(slot).head(count(entries_)).setZero();
  terms_.view().row(slot).setZero();
  signed_terms_.view().row(slot).setZero();
}

void ActiveSet::fold() {
  add_product(covariance_.view().topLeftCorner(count(entries_), count(entries_)), waiting(terms_),
              waiting(signed_terms_).transpose());
  waiting_ = 0;
}

void ActiveSet::fill_addition() {
  while (count(spare_) < size_) {
    const int slot = count(entries_);
    spare_.push_back(slot);
    entries_.push_back(0);
    clear_slot(slot);
  }
  const int slots = count(entries_);
  for (int k = 0; k < size_; ++k) entries_[spare_[spare_.size() - 1 - k]] = own_[k];
  work_.reshape(padded(size_) + slots + 1, size_);
  work_.clear();

  // With S the curvature, the directions are Q = (−M S_AL; I) and their curvature is S_LL + S_LA Q.
  scratch_.reshape(slots, size_);
  for (int k = 0; k < size_; ++k) {
    const double* curvature = frame_->curvature().column(own_[k]);
    for (int slot = 0; slot < slots; ++slot) scratch_(slot, k) = curvature[entries_[slot]];
  }
  auto directions = work_.view().middleRows(padded(size_), slots);
  add_product(directions, covariance_.view().topLeftCorner(slots, slots), scratch_.view(), -1);
  weights_.noalias() = waiting(signed_terms_).transpose().lazyProduct(scratch_.view());
  add_product(directions, waiting(terms_), weights_, -1);
  for (int k = 0; k < size_; ++k) {
    directions(spare_[spare_.size() - 1 - k], k) = 1;
    for (int m = k; m < size_; ++m) work_(m, k) = scratch_.view().col(m).dot(directions.col(k));
  }
}

void ActiveSet::fill_removal(const PaddedMatrix* precision) {
  const int slots = count(entries_);
  work_.reshape(padded(size_) + slots + 1, size_);
  work_.clear();
  for (int k = 0; k < size_; ++k) {
    const double* column = covariance_.column(slots_[own_[k]]);
    auto own = work_.view().col(k).segment(padded(size_), slots);
    std::copy_n(column, slots, own.data());
    weights_ = waiting(signed_terms_).row(slots_[own_[k]]).transpose();
    add_product(own, waiting(terms_), weights_);
    for (int m = k; m < size_; ++m) work_(m, k) = own[slots_[own_[m]]];
    const FreeEntry& entry = frame_->candidates()[own_[k]];
    if (precision != nullptr) work_(work_.rows() - 1, k) = (*precision)(entry.row, entry.column);
  }
}

std::vector<int> ActiveSet::slots() const {
  std::vector<int> slots(own_.size());
  for (int k = 0; k < size_; ++k) slots[k] = slots_[own_[k]];
  return slots;
}

bool ActiveSet::prepare(std::span<const int> blocks, const PaddedMatrix* precision) {
  const std::vector<FreeEntry>& candidates = frame_->candidates();
  own_.clear();
  for (const int block : blocks) {
    for (int entry = frame_->first_entry(block);
         entry < count(candidates) && candidates[entry].block == block; ++entry) {
      own_.push_back(entry);
    }
  }
  const int size = size_ = count(own_);
  adding_ = slots_[own_.front()] < 0;
  adding_ ? fill_addition() : fill_removal(precision);
  reciprocals_.resize(size);
  if (!kernels().cholesky(work_.data(), work_.stride(), work_.rows(), size, reciprocals_.data())) {
    return false;
  }
  log_volume_ = (adding_ ? 1 : -1) * sum_of_logs(reciprocals_.data(), reciprocals_.data() + size);

  scratch_.reshape(count(entries_), 1);
  for (int slot = 0; slot < count(entries_); ++slot)
    scratch_(slot, 0) = frame_->slope()[entries_[slot]];
  mean_.resize(size);
  for (int k = 0; k < size; ++k) mean_[k] = directions().col(k).dot(scratch_.view().col(0));
  return true;
}

PaddedMatrix::ConstView ActiveSet::directions() const {
  return {work_.data() + padded(size_), count(entries_), size_,
          Eigen::OuterStride<>(work_.stride())};
}

void ActiveSet::flip() {
  const int slots = count(entries_);
  const double sign = adding_ ? 1 : -1;
  if (waiting_ + size_ > kMostWaiting) fold();
  if (2 * size_ > kMostWaiting) {
    add_product(covariance_.view().topLeftCorner(slots, slots), directions(),
                directions().transpose(), sign);
  } else {
    terms_.view().block(0, waiting_, slots, size_) = directions();
    signed_terms_.view().block(0, waiting_, slots, size_) = sign * directions();
    waiting_ += size_;
  }
  for (const int entry : own_) {
    if (adding_) {
      slots_[entry] = spare_.back();
      spare_.pop_back();
    } else {
      clear_slot(slots_[entry]);
      spare_.push_back(std::exchange(slots_[entry], -1));
    }
  }
}

}  // namespace blockggm
