#pragma once

#include <variant>

#include "core/rows/noise.hpp"
#include "core/rows/row_model.hpp"

namespace blockggm {

struct IncompleteData;
struct AdjustedData;

/// Complete Gaussian rows, reduced to their sufficient statistics. The noise has no unknowns.
struct GaussianData : Scatter {
  static const RowModel kRowModel;
  static std::variant<GaussianData, IncompleteData, AdjustedData> prepare(
      GatheredRows& rows, const Preparation& preparation, RowFrame& frame, Findings& findings);

  std::unique_ptr<ObservationModel> make_model(const RowFrame& frame, Mean mean) const;
  static double update_work(double /*p*/) { return 0; }
  /// `covariance_mean` (variable, variable).
  static std::vector<LabelledArray> summarise(const RowFrame& frame, const ModelTotals& totals) {
    return summarise_covariance("covariance_mean", frame, totals);
  }
  void transfer(Archive& archive) { archive("scatter", scatter)("degrees", degrees); }
};

/// The statistics of `rows`, which have no gaps.
Scatter reduce(GatheredRows& rows, bool centred);

/// Checks `data` and, if asked, scales them and sets the scale of `frame`.
GaussianData prepare_scatter(Scatter data, const Preparation& preparation, RowFrame& frame,
                             Findings& findings);

}  // namespace blockggm
