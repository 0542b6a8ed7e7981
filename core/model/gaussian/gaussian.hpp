#pragma once

#include <memory>
#include <span>

#include "core/model/observation_model.hpp"

namespace blockggm {

/// Complete Gaussian rows, reduced to their sufficient statistics. The model has no unknowns.
struct GaussianData {
  Matrix scatter;      ///< U = YᵀY.
  double degrees = 0;  ///< The number of rows, less one if they were centred.

  /// It leads to IncompleteData if cells are missing.
  static const RowModel kRowModel;

  std::unique_ptr<ObservationModel> make_model(const Problem& problem) const;
  static double update_work(double /*p*/) { return 0; }
  static std::vector<LabelledArray> summarise(const Problem& /*problem*/,
                                              std::span<const Record> /*totals*/) {
    return {};
  }
  void transfer(Archive& archive) { archive("scatter", scatter)("degrees", degrees); }
};

/// Checks `data`, scales them if asked, and makes them those of `problem`.
void set_gaussian_data(GaussianData data, const Preparation& preparation, Problem& problem,
                       Findings& findings);

}  // namespace blockggm
