#include "core/sampler/collapsed/shift.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace blockggm {

bool ShiftMove::begin(const Frame& frame, const BlockGraph& graph, const Precision& posterior) {
  frame_ = &frame;
  graph_ = &graph;
  posterior_ = &posterior;
  moved_ = false;
  swapped_out_.clear();
  current_.reshape(posterior.size(), posterior.size());
  current_.view() = posterior.matrix();
  factorisation_.input(posterior.size()) = posterior.matrix();
  if (!factorisation_.factor()) return false;
  log_determinant_ = factorisation_.log_determinant();
  anchored_shift_.reshape(count(frame.anchored()), 1);
  return active_.reset(frame, graph);
}

void ShiftMove::end(Precision& posterior) {
  if (moved_) posterior.assign(Matrix(current_.view().selfadjointView<Eigen::Lower>()));
}

double ShiftMove::move(const FreeEntry& entry, double change) {
  proposed_(entry.row, entry.column) += change;
  return (entry.block < 0 ? -0.5 : -1) * change *
         posterior_->inverse_scale()(entry.row, entry.column);
}

double ShiftMove::shift(std::span<const int> blocks, Rng& rng) {
  if (!active_.prepare(blocks, &proposed_)) return -HUGE_VAL;
  const int size = count(active_.own());
  coefficients_.resize(size);

  const double sign = active_.adding() ? 1 : -1;
  for (int k = 0; k < size; ++k) {
    coefficients_[k] = active_.adding() ? active_.mean()[k] + rng.normal() : active_.coefficient(k);
  }
  double log_ratio = sign * (0.5 * (coefficients_ - active_.mean()).squaredNorm() +
                             0.5 * size * std::log(2 * std::numbers::pi) + active_.log_volume());

  const std::vector<int>& entries = active_.entries();
  candidate_shift_.reshape(count(entries), 1);
  candidate_shift_.clear();
  add_product(candidate_shift_.view(), active_.directions(), coefficients_, sign);
  const PaddedMatrix& directions = frame_->directions();
  kernels().combine_columns(directions.data(), directions.stride(), directions.rows(),
                            entries.data(), candidate_shift_.data(), count(entries),
                            anchored_shift_.data());

  for (int slot = 0; slot < count(entries); ++slot) {
    log_ratio += move(frame_->candidates()[entries[slot]], candidate_shift_(slot, 0));
  }
  for (int a = 0; a < directions.rows(); ++a) {
    const FreeEntry& entry = frame_->anchored()[a];
    if (entry.block < 0 || graph_->has(entry.block))
      log_ratio += move(entry, anchored_shift_(a, 0));
  }
  if (!active_.adding()) {
    for (const int own : active_.own()) {
      const FreeEntry& entry = frame_->candidates()[own];
      log_ratio += move(entry, -proposed_(entry.row, entry.column));
    }
  }
  return log_ratio;
}

double ShiftMove::propose(std::span<const int> blocks, Rng& rng) {
  proposed_.assign(current_);
  const auto leaving =
      blocks.first(std::ranges::count_if(blocks, [&](int block) { return graph_->has(block); }));
  const auto entering = blocks.subspan(leaving.size());
  double log_ratio = shift(leaving.empty() ? entering : leaving, rng);
  if (!leaving.empty() && !entering.empty() && std::isfinite(log_ratio)) {
    active_.flip();
    swapped_out_.assign(leaving.begin(), leaving.end());
    log_ratio += shift(entering, rng);
  }
  factorisation_.lower().assign(proposed_);
  if (!factorisation_.factor()) return -HUGE_VAL;
  return log_ratio +
         (posterior_->shape() - 2) / 2 * (factorisation_.log_determinant() - log_determinant_);
}

bool ShiftMove::settle(bool accepted) {
  if (accepted) {
    active_.flip();
    std::swap(current_, proposed_);
    log_determinant_ = factorisation_.log_determinant();
    moved_ = true;
  } else if (!swapped_out_.empty()) {
    if (!active_.prepare(swapped_out_)) return false;
    active_.flip();
  }
  swapped_out_.clear();
  return true;
}

}  // namespace blockggm
