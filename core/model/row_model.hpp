#pragma once

#include <cstdint>

#include "core/base/finding.hpp"
#include "core/model/row_moments.hpp"

namespace blockggm {

struct Problem;

/// How a table is made ready for a model.
struct Preparation {
  bool center = true;  ///< False if the mean is known to be zero.
  bool scale = true;   ///< Whether the columns are standardised before D is applied.
  bool drop_incomplete = false;
  /// For simulated data, where a study must go on: a table that says too little is fitted as it
  /// is, and the finding that would refuse it is only recorded.
  bool is_lenient = false;
};

/// What one pass over a table leaves of the rows that are used.
struct GatheredRows {
  RowMoments complete;
  Matrix kept;  ///< The incomplete rows, or all if the model or covariates need them.
};

/// An observation model as users choose it for a table of rows.
struct RowModel {
  const char* name;
  const char* title;  ///< In a sentence, before "model".
  const char* suits;  ///< The data that it is for.
  bool needs_all_rows;
  bool uses_only_ranks;
  /// Sets the observations and the scale of a problem that has all else, its covariates too.
  void (*prepare)(GatheredRows& rows, const Preparation& preparation, Problem& problem,
                  Findings& findings);
  int number = 0;  ///< Its place among Observations, which row_models() fills in.
};

}  // namespace blockggm
