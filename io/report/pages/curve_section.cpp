#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "io/hdf5/labelled.hpp"
#include "io/report/figures/colours.hpp"
#include "io/report/figures/plot.hpp"
#include "io/report/pages/sections.hpp"

namespace blockggm::report {
namespace {

/// Reads the curves of a result one at a time, along the grid in increasing order.
class CurveReader {
 public:
  explicit CurveReader(const hdf5::Group& summary)
      : summary_(summary), names_(summary.dataset("curve").read<std::string>()) {
    const std::vector<double> grid = summary.dataset("grid_point").read<double>();
    order_.resize(grid.size());
    std::iota(order_.begin(), order_.end(), 0);
    std::stable_sort(order_.begin(), order_.end(), [&](int a, int b) { return grid[a] < grid[b]; });
    constexpr int kMostPoints = 800;
    const int stride = 1 + (count(order_) - 1) / kMostPoints;
    for (int i = 0; i * stride < count(grid); ++i) order_[i] = order_[i * stride];
    order_.resize(1 + (count(grid) - 1) / stride);
    points_ = count(grid);
    grid_ = sorted(grid);
  }

  const std::vector<double>& grid() const { return grid_; }
  const std::string& name(int curve) const { return names_[curve]; }
  PlotAxis axis() const { return {"", Range().include(grid_).padded()}; }

  /// At most `most` curves, evenly spread from the first to the last.
  std::vector<int> sample(int most) const {
    std::vector<int> curves(std::min(most, count(names_)));
    for (int i = 1; i < count(curves); ++i)
      curves[i] = i * (count(names_) - 1) / (count(curves) - 1);
    return curves;
  }

  std::vector<double> read(const std::string& array) const {
    return sorted(summary_.dataset(array).read<double>({0}, {points_}));
  }
  std::vector<std::vector<double>> read(const std::string& array,
                                        const std::vector<int>& curves) const {
    const hdf5::Dataset dataset = summary_.dataset(array);
    std::vector<std::vector<double>> rows;
    rows.reserve(curves.size());
    for (const int curve : curves)
      rows.push_back(sorted(dataset.read<double>({curve, 0}, {1, points_})));
    return rows;
  }

 private:
  std::vector<double> sorted(const std::vector<double>& values) const {
    std::vector<double> result;
    result.reserve(order_.size());
    for (const int i : order_) result.push_back(values[i]);
    return result;
  }

  const hdf5::Group& summary_;
  std::vector<std::string> names_;
  std::vector<int> order_;
  std::vector<double> grid_;
  int points_ = 0;
};

Svg spectrum_plot(const CurveReader& reader, const Partition& partition,
                  const std::vector<int>& curves) {
  const std::vector<double>& grid = reader.grid();
  const std::vector<double> mean = reader.read("mean_curve");
  const std::vector<double> lower = reader.read("mean_curve_lower");
  const std::vector<double> upper = reader.read("mean_curve_upper");
  const std::vector<double> groups = reader.read("grid_group");
  const auto data = reader.read("curve_data", curves);
  Range range = Range().include(lower).include(upper);
  for (const std::vector<double>& values : data) range.include(values);
  Plot plot({1120, 380}, reader.axis(), {"", range.padded()});
  for (const std::vector<double>& values : data)
    plot.curve(grid, values, stroke(kMuted, 0.6, 0.25));

  for (int first = 0, end = 0; first < count(grid); first = end) {
    do {
      ++end;
    } while (end < count(grid) && groups[end] == groups[first]);
    const auto part = [&](const std::vector<double>& values) {
      return std::vector(values.begin() + first, values.begin() + std::min(end + 1, count(grid)));
    };
    const std::string colour = category_colour(static_cast<int>(std::fmax(groups[first], 0)));
    const std::vector<double> ends = {part(grid).front(), part(grid).back()};
    plot.band(ends, {range.padded().low, range.padded().low},
              {range.padded().high, range.padded().high}, fill(colour, 0.07));
    plot.band(part(grid), part(lower), part(upper), fill(colour, 0.3));
    plot.curve(part(grid), part(mean), stroke(colour, 2.6));
  }
  std::vector<LegendEntry> legend;
  legend.reserve(partition.groups());
  for (int group = 0; group < partition.groups(); ++group) {
    legend.push_back({partition.group_names()[group], category_colour(group)});
  }
  plot.legend(legend);
  return plot;
}

Svg smoothed_curve_plot(const CurveReader& reader, int curve) {
  const auto read = [&](const char* array) { return reader.read(array, {curve}).front(); };
  const std::vector<double>& grid = reader.grid();
  const std::vector<double> data = read("curve_data");
  const std::vector<double> lower = read("curve_lower");
  const std::vector<double> upper = read("curve_upper");
  Plot plot({540, 240}, reader.axis(),
            {"", Range().include(data).include(lower).include(upper).padded()});
  plot.band(grid, lower, upper, fill(kPositive, 0.25));
  for (int i = 0; i < count(grid); ++i) {
    if (std::isfinite(data[i])) plot.circle(plot.at(grid[i], data[i]), 1.4, fill(kInk, 0.6));
  }
  plot.curve(grid, read("curve_mean"), stroke(kPositive, 1.4));
  return plot;
}

}  // namespace

void add_curve_section(Page& page, const hdf5::Group& summary, const Partition& partition) {
  const CurveReader reader(summary);
  const std::vector<int> shown = reader.sample(40);
  page.section("Curves");
  page.figure(
      "Mean curve by group",
      fmt::format("The mean curve and its pointwise 95% credible band, coloured by the group "
                  "of coefficients that governs each stretch. In grey, the data of {}.",
                  counted(count(shown), "curve")),
      spectrum_plot(reader, partition, shown), Page::Width::kFull);
  for (const int curve : reader.sample(4)) {
    page.figure("Curve " + reader.name(curve),
                "The data, the posterior mean and its pointwise 95% credible band.",
                smoothed_curve_plot(reader, curve));
  }
}

}  // namespace blockggm::report
