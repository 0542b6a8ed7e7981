#pragma once

#include <string>
#include <vector>

#include "io/report/figures/heat_map.hpp"
#include "io/report/pages/page.hpp"
#include "io/result/read.hpp"

namespace blockggm::report {

/// A fit, and the one order in which all its figures show the variables.
class FitFigures {
 public:
  /// `fit` must outlive this.
  FitFigures(const ResultFile& file, const StoredFit& fit);

  const StoredFit& fit() const { return fit_; }
  const PosteriorSummary& posterior() const { return fit_.posterior; }
  bool has_groups() const { return !posterior().partition.has_only_singletons(); }
  /// Group by group.
  const std::vector<int>& order() const { return order_; }

  /// Adds a heat map of a p×p matrix.
  void add_map(Page& page, const std::string& title, std::string caption, const Matrix& values,
               HeatMapStyle style) const;

 private:
  const StoredFit& fit_;
  std::vector<int> order_;
};

/// Half the page, unless the drawing's text would then be too small to read.
Page::Width width_for(const Svg& svg);

}  // namespace blockggm::report
