#pragma once

#include <memory>
#include <vector>

#include "core/rows/noise.hpp"
#include "core/rows/row_model.hpp"

namespace blockggm {

/// The order of one column's observed cells. A level is a set of equal values.
struct ColumnRanks {
  std::vector<int> rows;        ///< The observed rows by increasing value, then the missing ones.
  std::vector<int> level_ends;  ///< For each level, the place in `rows` just after it.

  int levels() const { return count(level_ends); }
  int observed() const { return level_ends.empty() ? 0 : level_ends.back(); }
  int level_begin(int level) const { return level == 0 ? 0 : level_ends[level - 1]; }
  void transfer(Archive& archive) { archive("rows", rows)("level_ends", level_ends); }
};

/// All that the extended rank likelihood (Hoff 2007) uses of a table, so a strictly increasing
/// transform of a column changes nothing. The model is a Gaussian copula: latent rows
/// z ~ Normal(0, K⁻¹) whose columns are ordered as the data's are. The sampler's K is that of the
/// latent columns scaled to unit sample variance.
struct CopulaData {
  std::vector<ColumnRanks> columns;

  int rows() const { return columns.empty() ? 0 : count(columns.front().rows); }

  static const RowModel kRowModel;
  static CopulaData prepare(GatheredRows& rows, const Preparation& preparation, RowFrame& frame,
                            Findings& findings);

  std::unique_ptr<ObservationModel> make_model(const RowFrame& frame, Mean mean) const;
  double update_work(double p) const { return 80 * p * rows(); }
  /// The posterior mean of the latent `correlation` (p×p).
  static std::vector<LabelledArray> summarise(const RowFrame& frame, const ModelTotals& totals);
  void transfer(Archive& archive) { archive("columns", columns); }
};

/// From an n×p table with NaN for a missing cell. Problem::scale stays at one.
CopulaData make_copula_data(const Matrix& table);

}  // namespace blockggm
