#pragma once

#include <vector>

#include "core/base/labelled_array.hpp"
#include "core/base/random.hpp"

namespace blockggm {

/// What stands between the data and a sampler. Given the model's own unknowns, the likelihood of K
/// is |K|^(n/2) exp(−tr(K U)/2), so a sampler needs only n and the scatter matrix U.
class ObservationModel {
 public:
  virtual ~ObservationModel() = default;

  /// n, which never changes.
  virtual double degrees() const = 0;
  /// U at the current values of the model's unknowns.
  virtual const Matrix& scatter() const = 0;

  /// Redraws the model's unknowns given K, which has exact zeros off the graph. Returns whether U
  /// changed. The result does not depend on `threads`.
  virtual bool update(const Matrix& /*precision*/, Rng& /*rng*/, int /*threads*/) { return false; }

  /// If not, only K's correlations and partial correlations have a meaning.
  virtual bool identifies_scale() const { return true; }
  /// For a model that does not: redraws the scale of its unknowns jointly with that of K, which
  /// changes U. Returns the s with which the caller must replace each K_ij by s_i K_ij s_j.
  virtual Vector rescale(const Matrix& precision, Rng& /*rng*/) {
    return Vector::Ones(precision.rows());
  }

  /// The current values of the unknowns that are stored as draws. Scalars are also traced.
  virtual std::vector<LabelledArray> parameters() const { return {}; }

  /// Adds the current state to the model's running totals. Called once an iteration after burn-in.
  virtual void accumulate(const Matrix& /*precision*/, double /*weight*/) {}
  /// Those totals, for summarise_model().
  virtual Record totals() const { return {}; }

  /// Everything that changes as the chain runs, totals included.
  virtual void transfer(Archive& /*archive*/) {}
};

}  // namespace blockggm
