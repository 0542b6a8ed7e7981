#pragma once

#include <span>
#include <vector>

#include "core/graph/block_graph.hpp"
#include "core/sampler/collapsed/frame.hpp"

namespace blockggm {

/// The candidate entries A that a graph has, each in a numbered slot, and their covariance M under
/// a Frame. Adding a block changes M by + B Bᵀ. The columns of B are the directions in which the
/// entries move when the block's own do, scaled so that their coefficients are independent
/// Normal(Bᵀh, 1) under the frame.
class ActiveSet {
 public:
  /// Returns false if the frame's curvature on A is singular to working precision.
  bool reset(const Frame& frame, const BlockGraph& graph);

  /// Works out B for flipping `blocks`, which are all present or all absent, on the slots of the
  /// graph that has them. A removal's coefficients are for `precision`, and otherwise zero. Returns
  /// false on a singular matrix.
  bool prepare(std::span<const int> blocks, const PaddedMatrix* precision = nullptr);
  /// Makes the prepared flip.
  void flip();

  bool adding() const { return adding_; }
  /// The candidate entry in each slot. A slot that is not in use has zeros in M and B.
  const std::vector<int>& entries() const { return entries_; }
  /// The candidate entries of the prepared flip.
  const std::vector<int>& own() const { return own_; }
  /// Their slots, in a removal.
  std::vector<int> slots() const;
  PaddedMatrix::ConstView directions() const;
  /// The coefficients that would take those entries to zero, in a removal.
  double coefficient(int k) const { return work_(work_.rows() - 1, k); }
  /// Bᵀh.
  const Vector& mean() const { return mean_; }
  /// The log of the volume that a unit cube of coefficients takes up among the block's entries.
  double log_volume() const { return log_volume_; }

 private:
  /// Brings `covariance_` up to date with the flips that wait.
  void fold();
  PaddedMatrix::ConstView waiting(const PaddedMatrix& terms) const {
    return {terms.data(), count(entries_), waiting_, Eigen::OuterStride<>(terms.stride())};
  }
  void clear_slot(int slot);
  void fill_addition();
  void fill_removal(const PaddedMatrix* precision);

  const Frame* frame_ = nullptr;
  std::vector<int> entries_;
  std::vector<int> slots_;  // Of each candidate entry, or −1.
  std::vector<int> spare_;
  // M is covariance_ + Σ ± b bᵀ over the first `waiting_` columns b of `terms_`. Folding them in
  // together saves passes over the matrix.
  PaddedMatrix covariance_;
  PaddedMatrix terms_;
  PaddedMatrix signed_terms_;
  int waiting_ = 0;
  Matrix weights_;
  Factorisation factorisation_;
  PaddedMatrix scratch_;

  // The prepared flip.
  bool adding_ = false;
  std::vector<int> own_;
  int size_ = 0;
  PaddedMatrix work_;  // A factor with `size_` rows, then B, then the coefficients.
  std::vector<double> reciprocals_;
  Vector mean_;
  double log_volume_ = 0;
};

}  // namespace blockggm
