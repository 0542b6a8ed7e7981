#include "io/report/pages/fit_figures.hpp"

#include "core/posterior/ordering.hpp"

namespace blockggm::report {

FitFigures::FitFigures(const ResultFile& file, const StoredFit& fit) : fit_(fit) {
  const Matrix sizes = fit.posterior.edge_weight.cwiseAbs();
  const Matrix strength = sizes.cwiseMax(sizes.transpose());
  const hdf5::Group& root = file.root();
  // Curves and contiguous groups lie along a line, and keep that order since zeros suggest no
  // other.
  const bool is_ordered =
      root.has("summary/curve_mean") ||
      (root.has_attribute("learn_groups") && root.text("learn_groups") == "contiguous");
  order_ = seriate(is_ordered ? Matrix(0 * strength) : strength, fit.posterior.partition);
}

void FitFigures::add_map(Page& page, const std::string& title, std::string caption,
                         const Matrix& values, HeatMapStyle style) const {
  style.side = heat_map_side(posterior().partition);
  style.order = order_;
  if (!style.block_text) style.variables = posterior().variables;
  if (count(order_) > kMostHeatMapCells && !style.block_text) {
    caption += " A cell spans several pairs of variables, and shows the largest in size.";
  }
  const Svg map = heat_map(values, posterior().partition, style);
  page.figure(title, caption, map, width_for(map));
}

Page::Width width_for(const Svg& svg) {
  constexpr double kWidestHalf = 720;
  return svg.width() > kWidestHalf ? Page::Width::kFull : Page::Width::kHalf;
}

}  // namespace blockggm::report
