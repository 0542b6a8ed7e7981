#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/model/covariates/covariates.hpp"
#include "core/rows/linking_term.hpp"

namespace blockggm {

/// The term of people and time, which docs/methods/panels.md derives. Row t, of subject s, is
///
///     y_t = x_t C + u_s + d_t      d_t = d_(t−1) B + e_t      u_s ~ Normal(0, K_between⁻¹)
///
/// where e is the noise, with any factors. C has a flat prior. An entry of B is zero, or else
/// Normal(0, `lag_deviation`²). A row that follows no other opens a run, and its d is
/// Normal(0, Ω⁻¹), where Ω has the G-Wishart prior of the full graph. Without lags d is e.
///
/// The rows stand in three ranges: carriers, which are only the predecessors of others; openings;
/// and those that the noise explains.
struct Panel {
  int carriers = 0;
  int set_aside = 0;        ///< The carriers and the openings.
  double openings = 0;      ///< The number of rows that those stand for.
  std::vector<int> before;  ///< The predecessor of each explained row. Empty without lags.
  double lag_deviation = 0;

  std::vector<std::string> subjects;
  Levels members;  ///< Each row's subject.
  Vector shares;   ///< How many times a row has its subject's u: 1, unless rows have been summed.
  /// The u that a first fit took out of the rows. Empty if only their ranks count.
  Matrix removed;
  /// K_between is that of u times these. Its graph is empty unless it is a further network.
  Vector between_units;

  Matrix basis;  ///< The x, whose first column is the constant if it `has_constant`.
  bool has_constant = true;
  Matrix subject_basis;                  ///< Their mean in each subject.
  std::optional<Covariates> covariates;  ///< All but their basis.

  /// The place of each row among the table's rows that are used. Empty once they are summed.
  std::vector<int> table_order;

  bool has_lags() const { return !before.empty(); }
  /// The coefficients that least squares would fit to each column.
  int fitted(int variables) const;
  double update_work(double p) const;

  /// Complete Gaussian rows count only through sums of products. If it saves work, this replaces
  /// `rows` by a few for each subject and each variable, with the same sums. Returns how many
  /// further explained rows are zero, and are left out.
  double sum_up(Matrix& rows);

  std::unique_ptr<LinkingTerm> make_term(const RowFrame& frame) const;
  /// The arrays of `covariates`, and `subject_effect` (subject, variable): the mean of u, in the
  /// data's units.
  std::vector<LabelledArray> summarise(const RowFrame& frame, const ModelTotals& totals) const;
  /// Puts an array over the rows in the table's order.
  void restore_order(LabelledArray& array) const;

  void transfer(Archive& archive);
};

}  // namespace blockggm
