#pragma once

#include <vector>

#include "core/graph/partition.hpp"
#include "core/gwishart/precision.hpp"
#include "core/sampler/collapsed/hessian.hpp"

namespace blockggm {

/// What a Frame is built from.
struct FrameBasis {
  Matrix precision;             ///< The posterior mean of K, from burn-in.
  Matrix covariance;            ///< That of Σ.
  std::vector<int> anchors;     ///< Blocks that are nearly certain.
  std::vector<int> candidates;  ///< Blocks that shift moves may flip.

  void transfer(Archive& archive) {
    archive("precision", precision)("covariance", covariance);
    archive("anchors", anchors)("candidates", candidates);
  }
};

/// A Gaussian approximation exp(hᵀx − xᵀHx/2) to the posterior of K's entries x, with the Hessian
/// H_ac = (b* − 2)/2 · tr(Σ̄ E_a Σ̄ E_c). The anchored entries F (the diagonal, and the anchors'
/// edges) are integrated out, which leaves a Gaussian on the candidates' entries U.
class Frame {
 public:
  /// Throws NumericalError if H is singular to working precision.
  Frame(const Partition& partition, const FrameBasis& basis, const Precision& posterior);
  /// Recomputes h for a new D*.
  void set_data(const Precision& posterior);

  const std::vector<FreeEntry>& anchored() const { return anchored_; }
  const std::vector<FreeEntry>& candidates() const { return candidates_; }
  /// Where the entries of `block` start among the candidates, or −1.
  int first_entry(int block) const { return first_entry_[block]; }

  /// −H_FF⁻¹ H_FU: how the anchored entries follow each candidate entry.
  const PaddedMatrix& directions() const { return directions_; }
  /// H_UU − H_UF H_FF⁻¹ H_FU.
  const PaddedMatrix& curvature() const { return curvature_; }
  /// h_U − H_UF H_FF⁻¹ h_F.
  const Vector& slope() const { return slope_; }

 private:
  std::vector<FreeEntry> anchored_;
  std::vector<FreeEntry> candidates_;
  std::vector<int> first_entry_;
  Matrix pull_;  // The part of h that is free of D*.
  PaddedMatrix directions_;
  PaddedMatrix curvature_;
  Vector slope_;
};

}  // namespace blockggm
