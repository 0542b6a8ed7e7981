#pragma once

#include <optional>
#include <vector>

#include "core/base/labelled_array.hpp"
#include "core/base/random.hpp"

namespace blockggm {

class LinkingTerm;

/// A change in the scale of K, or in the units of the variables that a sampler sees.
struct Rescaling {
  Vector precision;  ///< f: each K_ij becomes f_i K_ij f_j.
  Vector prior;      ///< w: in the new units the prior's D_ij is w_i D_ij w_j. Empty if unchanged.
};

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

  /// For a model that must redraw the scale of K together with its own unknowns. It is called after
  /// each update() that changed U.
  virtual std::optional<Rescaling> rescale(const Matrix& /*precision*/, Rng& /*rng*/) {
    return std::nullopt;
  }

  /// The part of the rows' mean whose unknowns are further networks, if there is one.
  virtual LinkingTerm* linking_term() const { return nullptr; }

  /// The current values of the unknowns that are stored as draws. Scalars are also traced.
  virtual std::vector<LabelledArray> parameters() const { return {}; }

  /// Adds the current state to the model's running totals, given K and its inverse. Called once an
  /// iteration after burn-in.
  virtual void accumulate(const Matrix& /*precision*/,
                          const Eigen::Ref<const Matrix>& /*covariance*/, double /*weight*/) {}
  /// Those totals, for summarise_model(), and for restore_totals() when a chain resumes.
  virtual Record totals() const { return {}; }
  virtual void restore_totals(const Record& /*totals*/) {}

  /// Everything else that changes as the chain runs, U included.
  virtual void transfer(Archive& /*archive*/) {}
};

}  // namespace blockggm
