#pragma once

#include "core/analysis/panel/timeline.hpp"
#include "core/base/matrix.hpp"

namespace blockggm {

/// The cosine and sine coefficients of filtered series inside their band. They are nearly
/// independent rows (Whittle 1953), with the covariance that the series share.
struct BandRows {
  /// A row for each coefficient, or fewer where a run's rank shows that some were regressed out.
  /// Each frequency is brought to the same power over all the columns.
  Matrix rows;
  Matrix regressors;  ///< Those that were given, transformed alike.
  int runs = 0;       ///< Those that gave any.
  double low = 0;     ///< The least frequency that any gave.
  double high = 0;
  int faint = 0;  ///< The frequencies inside the band that were left out for having no power.
};

/// Centres each subject's columns of `series`, which is complete and has a row for each moment. If
/// it `scales`, they also get the variance of all subjects together. Throws Refusal if one is
/// constant.
void equalise_subjects(Matrix& series, const Timeline& timeline,
                       const std::vector<std::string>& variables, bool scales);

/// Transforms each run of such `series`.
BandRows rows_in_band(const Band& band, const Matrix& series, const Matrix& regressors,
                      const std::vector<Moment>& moments);

/// Whether a good part of the spectrum of these consecutive rows is empty. NaN is a missing cell.
bool looks_filtered(const Matrix& rows);

}  // namespace blockggm
