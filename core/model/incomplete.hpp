#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "core/model/gaussian.hpp"

namespace blockggm {

/// Gaussian rows with cells missing at random. The complete rows are reduced to their sufficient
/// statistics, so a reader needs to keep only the others.
struct IncompleteData {
  double complete_count = 0;
  Vector complete_mean;     ///< Zeros if no row is complete.
  Matrix complete_scatter;  ///< About `complete_mean`.
  Matrix rows;              ///< The incomplete rows, one a row, with NaN for a missing cell.
  /// Whether the mean is unknown, with a flat prior, which costs one degree of freedom as centring
  /// does. Otherwise it is zero.
  bool centred = true;

  void transfer(Archive& archive) {
    archive("complete_count", complete_count)("complete_mean", complete_mean);
    archive("complete_scatter", complete_scatter)("rows", rows)("centred", centred);
  }
};

/// From an n×p table with NaN for a missing cell.
IncompleteData make_incomplete_data(const Matrix& table, bool centred);

/// Divides each column by the standard deviation of its observed cells (their root mean square
/// unless `data.centred`), and returns the divisors, for Problem::scale. Throws InputError if a
/// column does not vary.
Vector standardise(IncompleteData& data);

/// The complete rows alone.
GaussianData complete_rows(const IncompleteData& data);

/// Data augmentation: draws the mean, and then each row's missing cells jointly. Its parameter is
/// `mean` (variable), if that is unknown. The arguments must outlive the model.
std::unique_ptr<ObservationModel> make_incomplete_model(const IncompleteData& data,
                                                        const std::vector<std::string>& variables,
                                                        const Vector& scale);

/// `missing_cells` (variable), and the posterior `mean` (variable) in the data's own units if it
/// is unknown.
std::vector<LabelledArray> summarise_incomplete(const IncompleteData& data,
                                                const std::vector<std::string>& variables,
                                                std::span<const Record> totals);

}  // namespace blockggm
