#pragma once

#include "core/analysis/covariates/design.hpp"
#include "core/analysis/panel/timeline.hpp"
#include "core/analysis/prepare.hpp"

namespace blockggm {

/// The rows of a table that has covariates, or people and time. They are held in memory, for a
/// covariate's levels and the rows' order are known only after the last row.
class HeldRows {
 public:
  /// Reads all of `rows`. One that lacks a covariate is left out if `spec` drops incomplete rows,
  /// and is refused otherwise. A row with no value needs none, as it is no observation.
  HeldRows(const RowSource& rows, const ProblemSpec& spec, Findings& findings);

  /// The next row in order of time that has its covariates, and an empty one after the last.
  std::span<const double> next();
  /// The place of that row in the user's table.
  std::int64_t place() const { return places_[order_[present_].row]; }
  /// Whether it does not follow on from the last that was given.
  bool follows_gap() const {
    return present_ == 0 || !order_[present_].follows || lacks_covariate(order_[present_ - 1].row);
  }
  /// Adds its covariates to used(), and its moment to timeline().
  void use();
  const UsedCovariates& used() const { return used_; }
  const Timeline& timeline() const { return timeline_; }

 private:
  void put_in_order(const ProblemSpec& spec, Findings& findings);
  bool lacks_covariate(int row) const;

  Matrix rows_;
  RowPlaces::Places places_;
  std::vector<bool> is_empty_;
  CovariateColumns columns_;
  std::vector<Moment> order_;
  int present_ = -1;  // These two are places in `order_`.
  int last_used_ = -1;
  Vector row_;
  UsedCovariates used_;
  Timeline timeline_;
};

}  // namespace blockggm
