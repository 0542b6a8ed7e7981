#pragma once

#include "core/analysis/covariates/design.hpp"
#include "core/analysis/prepare.hpp"

namespace blockggm {

/// The rows of a table that has covariates. They are held in memory, for a covariate's levels are
/// known only after the last row.
class HeldRows {
 public:
  /// Reads all of `rows`. One that lacks a covariate is left out if `spec` drops incomplete rows,
  /// and is refused otherwise. A row with no value needs none, as it is no observation.
  HeldRows(const RowSource& rows, const ProblemSpec& spec, Findings& findings);

  /// The next row that has its covariates, and an empty one after the last.
  std::span<const double> next();
  /// The place of that row in the user's table.
  std::int64_t place() const { return places_[present_]; }
  /// Whether the row before it was left out.
  bool follows_gap() const { return present_ > 0 && lacks_covariate(present_ - 1); }
  /// Adds its covariates to used().
  void use();
  const UsedCovariates& used() const { return used_; }

 private:
  bool lacks_covariate(int row) const;

  Matrix rows_;
  RowPlaces::Places places_;
  std::vector<bool> is_empty_;
  CovariateColumns columns_;
  int present_ = -1;
  Vector row_;
  UsedCovariates used_;
};

}  // namespace blockggm
