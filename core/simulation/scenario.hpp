#pragma once

#include <array>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "core/base/random.hpp"
#include "core/graph/graph.hpp"
#include "core/graph/partition.hpp"

namespace blockggm {

/// What is observed of each Gaussian variable z, taken at unit variance.
enum class Margins {
  kNormal,   ///< The variable itself, at its own variance.
  kSkewed,   ///< exp(z).
  kOrdinal,  ///< Five levels of unequal frequency.
  kMixed     ///< By turns skewed, count, ordinal, binary and normal.
};

/// Their names in study files and on the command line.
const std::vector<std::pair<std::string, Margins>>& margins_names();

/// Makes each row the spline coefficients of a noisy curve on an even grid over [0, 1].
struct CurveDesign {
  int points = 100;
  int order = 3;
  double noise = 0.05;  ///< τ, a standard deviation.

  void transfer(Archive& archive) { archive("points", points)("order", order)("noise", noise); }
};

/// Makes the rows series, of one subject or many.
struct SeriesDesign {
  int subjects = 1;    ///< Each has `n` rows and, if there are several, a mean of its own.
  int day_length = 0;  ///< The rows of a day, or 0 for no days.
  /// With it each variable has an arrow to itself, and each ordered pair of groups is linked with
  /// this probability.
  std::optional<double> arrows;
  double missed = 0;         ///< The probability that a row is empty.
  std::vector<double> band;  ///< The two ends of a filter's pass band, or none.

  void transfer(Archive& archive) {
    archive("subjects", subjects)("day_length", day_length)("arrows", arrows)("missed", missed);
    archive("band", band);
  }
};

/// A way of making data with a known graph, as in the paper's simulation study.
struct Scenario {
  std::string name;  ///< The swept values that set it apart, such as "p=40 n=500"; else empty.
  int n = 500;
  std::vector<int> group_sizes;  ///< Of consecutive groups.
  /// Each block is present with probability θ ~ Uniform(theta_low, theta_high).
  double theta_low = 0.2;
  double theta_high = 0.6;
  double edge_removal = 0;  ///< The probability that an edge of a present block is then removed.
  double shape = 3;         ///< K ~ G-Wishart(shape, I).
  Margins margins = Margins::kNormal;
  double missing = 0;  ///< The probability that a cell is missing.
  std::optional<CurveDesign> curves;
  std::optional<double> tails;  ///< Makes the rows Student-t, with these degrees of freedom.
  /// Hidden factors. Their loadings on a variable are independent normals, whose expected sum of
  /// squares is to the variance of its noise as `factor_share` is to the rest.
  int factors = 0;
  double factor_share = 0.5;
  std::optional<SeriesDesign> series;

  int p() const;
  std::int64_t rows() const { return std::int64_t{n} * (series ? series->subjects : 1); }
  /// The name as it stands in labels and folders, such as "p=40_n=500".
  std::string slug() const;
  /// Whether the scatter matrix says all that the data do.
  bool is_gaussian() const {
    return margins == Margins::kNormal && missing == 0 && !curves && !tails && !series;
  }
  void transfer(Archive& archive);
};

/// The ends of a range such as 0.2..0.6, or one probability twice. Nothing if `text` is neither.
std::optional<std::pair<double, double>> theta_range_in(const std::string& text);

/// The sizes of groups of `size` that cover p variables. The last may be smaller.
std::vector<int> equal_groups(int p, int size);

/// Throws Refusal unless settings that are each in range also suit each other.
void validate(const Scenario& scenario);

/// One data set, and the truth behind it.
struct Simulation {
  Graph graph = Graph();
  Matrix precision;
  Matrix table;   ///< Rows of p variables, or n curves, with NaN for a missing cell.
  Matrix signal;  ///< The curves without their noise. Empty for other data.
  /// The truth of the networks of those names: K_between, and B as [from, to].
  std::optional<Matrix> between{};
  std::optional<Matrix> temporal{};

  void transfer(Archive& archive) {
    archive("graph", graph)("precision", precision)("table", table)("signal", signal);
    archive.if_set("between", between).if_set("temporal", temporal);
  }
};

/// The data set that `streams` names. Scenarios that differ only in their factors, tails, margins,
/// missing cells or curves share the graph, K and the underlying Gaussian rows.
Simulation simulate(const Scenario& scenario, const Rng& streams);

/// The columns of a table's subjects, days and times, which count from 1. None unless it is of
/// series.
Matrix series_keys(const Scenario& scenario);
inline constexpr std::array kSeriesKeys{"subject", "day", "time"};
/// Those columns, and then the scenario's `table`.
Matrix with_keys(const Scenario& scenario, const Matrix& table);

/// The grid of simulated curves.
std::vector<double> curve_grid(const CurveDesign& design);

}  // namespace blockggm
