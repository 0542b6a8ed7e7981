#include <cmath>
#include <limits>

#include "core/base/linear_algebra.hpp"
#include "core/graph/block_graph.hpp"
#include "core/gwishart/draws.hpp"
#include "core/kernel/products.hpp"
#include "core/model/curves/spline_basis.hpp"
#include "core/rows/normal.hpp"
#include "core/simulation/series.hpp"

namespace blockggm {
namespace {

Graph draw_true_graph(const Scenario& scenario, Rng rng) {
  const Partition partition = Partition::from_sizes(scenario.group_sizes);
  const double theta =
      scenario.theta_low + (scenario.theta_high - scenario.theta_low) * rng.uniform();
  Graph graph(partition.variables());
  for (int block = 0; block < count(partition.blocks()); ++block) {
    if (!rng.bernoulli(theta)) continue;
    partition.for_each_edge(
        block, [&](int i, int j) { graph.set_edge(i, j, !rng.bernoulli(scenario.edge_removal)); });
  }
  return graph;
}

double skewed_margin(double z) {
  return std::exp(z);
}
double count_margin(double z) {
  return std::floor(std::exp(0.5 + 0.8 * z));
}
double ordinal_margin(double z) {
  return 1 + (z > -0.5) + (z > 0.25) + (z > 0.85) + (z > 1.5);
}
double binary_margin(double z) {
  return z > 0.5 ? 1 : 0;
}
double normal_margin(double z) {
  return z;
}

void apply_margins(Margins margins, const Vector& variances, Matrix& table) {
  std::vector<double (*)(double)> turns{margins == Margins::kOrdinal ? ordinal_margin
                                                                     : skewed_margin};
  if (margins == Margins::kMixed) {
    turns.insert(turns.end(), {count_margin, ordinal_margin, binary_margin, normal_margin});
  }
  const Vector deviations = variances.cwiseSqrt();
  for (int j = 0; j < table.cols(); ++j) {
    for (double& cell : table.col(j)) cell = turns[j % turns.size()](cell / deviations[j]);
  }
}

// The coefficients vary about one period of a sine wave.
Matrix curves_from_coefficients(const CurveDesign& design, Matrix coefficients) {
  const SplineBasis basis(static_cast<int>(coefficients.cols()), design.order, 0, 1);
  for (int j = 0; j < basis.size(); ++j) {
    coefficients.col(j).array() += 3 * std::sin(2 * M_PI * basis.centre(j));
  }
  return coefficients * basis.evaluate(curve_grid(design)).transpose();
}

/// Makes series of the rows, whose `covariance` becomes theirs.
void make_series(const Scenario& scenario, const SeriesDesign& design, const Rng& streams,
                 Simulation& data, Matrix& covariance) {
  const auto n = Eigen::Index{scenario.n};
  if (!design.band.empty()) {
    const Eigen::Index length = n + 2 * kFilterReach;
    for (int s = 0; s < design.subjects; ++s) {
      data.table.middleRows(s * n, n) =
          band_passed(data.table.middleRows(s * length, length), design.band[0], design.band[1]);
    }
    data.table.conservativeResize(scenario.rows(), Eigen::NoChange);
  }
  if (design.arrows) {
    const Matrix lags = draw_true_lags(scenario, covariance.diagonal(), streams.stream("lags"));
    covariance = carry_forward(data.table, lags, covariance, series_keys(scenario).col(2),
                               streams.stream("openings"));
    data.temporal = lags;
  }
  Rng rng = streams.stream("subjects");
  if (design.subjects > 1) {
    const GWishart prior{draw_true_graph(scenario, rng.stream("graph")), scenario.shape,
                         Matrix::Identity(scenario.p(), scenario.p())};
    const Matrix between = draw_gwishart(prior, {}, rng.stream("precision"), 0, 1, 1).front();
    const Matrix means = normal_rows(design.subjects, between, rng);
    for (int s = 0; s < design.subjects; ++s)
      data.table.middleRows(s * n, n).rowwise() += means.row(s);
    covariance += inverse(between);
    data.between = between;
  }
}

void hide_rows(Matrix& table, double share, Rng rng) {
  for (auto row : table.rowwise()) {
    if (rng.bernoulli(share)) row.setConstant(std::numeric_limits<double>::quiet_NaN());
  }
}

}  // namespace

Simulation simulate(const Scenario& scenario, const Rng& streams) {
  validate(scenario);
  const int p = scenario.p();
  Simulation result;
  result.graph = draw_true_graph(scenario, streams.stream("graph"));
  const GWishart prior{result.graph, scenario.shape, Matrix::Identity(p, p)};
  result.precision = draw_gwishart(prior, {}, streams.stream("precision"), 0, 1, 1).front();

  Rng rng = streams.stream("rows");
  const auto& series = scenario.series;
  const std::int64_t rows =
      scenario.rows() + (series && !series->band.empty() ? 2 * kFilterReach * series->subjects : 0);
  result.table = standard_normals(rows, p, rng) * inverse_cholesky(result.precision);
  Matrix covariance;
  if (scenario.factors > 0 || scenario.margins != Margins::kNormal || series)
    covariance = inverse(result.precision);
  Vector variances = covariance.diagonal();
  if (const int factors = scenario.factors; factors > 0) {
    Rng hidden = streams.stream("factors");
    const double odds = scenario.factor_share / (1 - scenario.factor_share);
    const Matrix loadings = standard_normals(factors, p, hidden) *
                            (odds / factors * variances).cwiseSqrt().asDiagonal();
    result.table += standard_normals(rows, factors, hidden) * loadings;
    covariance += scatter_of(loadings);
    variances += loadings.colwise().squaredNorm().transpose();
  }
  if (const auto& degrees = scenario.tails) {
    Rng weights = streams.stream("tails");
    for (auto row : result.table.rowwise())
      row /= std::sqrt(2 * weights.gamma(*degrees / 2) / *degrees);
  }
  if (series) {
    make_series(scenario, *series, streams, result, covariance);
    variances = covariance.diagonal();
  }
  if (scenario.margins != Margins::kNormal) {
    apply_margins(scenario.margins, variances, result.table);
  }
  if (const auto& design = scenario.curves) {
    result.signal = curves_from_coefficients(*design, result.table);
    result.table =
        result.signal + design->noise * standard_normals(scenario.n, design->points, rng);
  }
  if (scenario.missing > 0) {
    rng = streams.stream("missing");
    for (double& cell : result.table.reshaped()) {
      if (rng.bernoulli(scenario.missing)) cell = std::numeric_limits<double>::quiet_NaN();
    }
  }
  if (series) hide_rows(result.table, series->missed, streams.stream("missed"));
  return result;
}

}  // namespace blockggm
