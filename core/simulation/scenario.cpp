#include "core/simulation/scenario.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "core/base/ini.hpp"
#include "core/base/numbers.hpp"
#include "core/table/limits.hpp"

namespace blockggm {
namespace {

constexpr double kMostSimulatedCells = 2e8;

void require_of_scenario(bool holds, const std::string& message) {
  if (!holds) throw Refusal("bad-scenario", message);
}

}  // namespace

const std::vector<std::pair<std::string, Margins>>& margins_names() {
  static const std::vector<std::pair<std::string, Margins>> names{{"normal", Margins::kNormal},
                                                                  {"skewed", Margins::kSkewed},
                                                                  {"ordinal", Margins::kOrdinal},
                                                                  {"mixed", Margins::kMixed}};
  return names;
}

int Scenario::p() const {
  return std::accumulate(group_sizes.begin(), group_sizes.end(), 0);
}

std::string Scenario::slug() const {
  std::string text = name;
  std::replace(text.begin(), text.end(), ' ', '_');
  return text;
}

void Scenario::transfer(Archive& archive) {
  archive("name", name)("n", n)("group_sizes", group_sizes);
  archive("theta_low", theta_low)("theta_high", theta_high)("edge_removal", edge_removal);
  archive("shape", shape)("margins", margins)("missing", missing)("curves", curves);
  archive.if_set("tails", tails).if_set("series", series);
  std::optional<double> share;
  if (factors > 0) share = factor_share;
  archive.if_set("factor_share", share);
  if (!share) return;
  factor_share = *share;
  archive("factors", factors);
}

std::vector<int> equal_groups(int p, int size) {
  std::vector<int> sizes(p / size, size);
  if (p % size != 0) sizes.push_back(p % size);
  return sizes;
}

std::optional<std::pair<double, double>> theta_range_in(const std::string& text) {
  const std::vector<std::string> ends = split_list(text, "..");
  const auto low = unsigned_number<double>(ends.front());
  const auto high = unsigned_number<double>(ends.back());
  if (ends.size() > 2 || !low || !high || *low > *high || *high > 1) return std::nullopt;
  return std::pair(*low, *high);
}

void validate(const Scenario& scenario) {
  const auto& sizes = scenario.group_sizes;
  const double p = std::accumulate(sizes.begin(), sizes.end(), 0.0);
  require_of_scenario(p >= 1 && p <= kMaxVariables,
                      fmt::format("p must be from 1 to {}", kMaxVariables));
  require_of_scenario(scenario.missing < 1, "missing must be below 1");
  const double width = std::max<double>(p, scenario.curves ? scenario.curves->points : 0);
  require_of_scenario(static_cast<double>(scenario.rows()) * width <= kMostSimulatedCells,
                      fmt::format("a data set may have at most {:.0f} cells", kMostSimulatedCells));
  if (const auto& series = scenario.series) {
    require_of_scenario(!scenario.curves, "curves cannot be series");
    require_of_scenario(series->missed < 1, "missed must be below 1");
    require_of_scenario(series->band.empty() || series->band[0] < series->band[1],
                        "the lower end of the band must come first");
    require_of_scenario(series->band.empty() || !series->arrows,
                        "filtered series cannot have arrows");
  }
  if (const auto& design = scenario.curves) {
    require_of_scenario(scenario.margins == Margins::kNormal, "curves must have normal margins");
    require_of_scenario(design->order >= 1 && design->order <= p,
                        "curve-order must be from 1 to p");
  }
}

Matrix series_keys(const Scenario& scenario) {
  Matrix keys(scenario.rows(), scenario.series ? 3 : 0);
  if (!scenario.series) return keys;
  const int length = scenario.series->day_length > 0 ? scenario.series->day_length : scenario.n;
  for (int i = 0; i < keys.rows(); ++i) {
    const int own = i % scenario.n;
    keys.row(i) =
        Eigen::RowVector3i(i / scenario.n + 1, own / length + 1, own % length + 1).cast<double>();
  }
  return keys;
}

Matrix with_keys(const Scenario& scenario, const Matrix& table) {
  Matrix whole = series_keys(scenario);
  whole.conservativeResize(Eigen::NoChange, whole.cols() + table.cols());
  whole.rightCols(table.cols()) = table;
  return whole;
}

std::vector<double> curve_grid(const CurveDesign& design) {
  std::vector<double> grid(design.points);
  for (int l = 0; l < design.points; ++l) grid[l] = l / (design.points - 1.0);
  return grid;
}

}  // namespace blockggm
