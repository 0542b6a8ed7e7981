#pragma once

#include <string>
#include <vector>

#include "core/base/finding.hpp"
#include "core/rows/row_moments.hpp"

namespace blockggm {

/// What a noise or a mean term knows of its problem.
struct RowFrame {
  std::vector<std::string> variables;
  /// What each column was divided by. K in the data's own units is K_ij / (scale_i · scale_j).
  Vector scale;
  double shape = 3;      ///< b of the G-Wishart prior.
  Matrix inverse_scale;  ///< D of the G-Wishart prior.
};

/// How a table is made ready for a model.
struct Preparation {
  bool center = true;  ///< False if the mean is known to be zero.
  bool scale = true;   ///< Whether the columns are standardised before D is applied.
  bool drop_incomplete = false;
  /// For simulated data, where a study must go on: a table that says too little is fitted as it
  /// is, and the finding that would refuse it is only recorded.
  bool is_lenient = false;
  /// Whether a regressor of many levels is kept as Levels. Up to format 3 none was, and a run that
  /// began so needs the same bits to resume.
  bool absorbs_levels = true;
  /// Whether a row with no value counts among the rows, as it did up to format 4.
  bool keeps_empty_rows = false;
  /// The variance that rounding has added to the cells of each column, if that is known.
  Vector rounding{};

  /// A study's rows must stay those of its checkpoints.
  bool skips_empty_rows() const { return !keeps_empty_rows && !is_lenient; }
};

/// What one pass over a table leaves of the rows that are used.
struct GatheredRows {
  RowMoments complete;
  Matrix kept;  ///< The incomplete rows, or all if the noise or a mean term needs them.
  /// If not zero, `kept` has all the rows, as the residuals of a fit of so many coefficients to
  /// each column. An unknown mean is among those.
  int fitted = 0;
};

/// A noise as users choose it for a table of rows.
struct RowModel {
  const char* name;
  const char* title;  ///< In a sentence, before "model".
  const char* suits;  ///< The data that it is for.
  bool needs_all_rows;
  bool uses_only_ranks;
  int number = 0;  ///< Its place among Observations, which row_models() fills in.
};

}  // namespace blockggm
