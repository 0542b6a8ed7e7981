#include <cmath>
#include <limits>

#include "core/base/linear_algebra.hpp"
#include "core/graph/block_graph.hpp"
#include "core/gwishart/draws.hpp"
#include "core/model/curves/spline_basis.hpp"
#include "core/rows/normal.hpp"
#include "core/simulation/scenario.hpp"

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

}  // namespace

Simulation simulate(const Scenario& scenario, const Rng& streams) {
  validate(scenario);
  const int p = scenario.p();
  Simulation result;
  result.graph = draw_true_graph(scenario, streams.stream("graph"));
  const GWishart prior{result.graph, scenario.shape, Matrix::Identity(p, p)};
  result.precision = draw_gwishart(prior, {}, streams.stream("precision"), 0, 1, 1).front();

  Rng rng = streams.stream("rows");
  result.table = standard_normals(scenario.n, p, rng) * inverse_cholesky(result.precision);
  Vector variances;
  if (scenario.factors > 0 || scenario.margins != Margins::kNormal)
    variances = inverse(result.precision).diagonal();
  if (const int factors = scenario.factors; factors > 0) {
    Rng hidden = streams.stream("factors");
    const double odds = scenario.factor_share / (1 - scenario.factor_share);
    const Matrix loadings = standard_normals(factors, p, hidden) *
                            (odds / factors * variances).cwiseSqrt().asDiagonal();
    result.table += standard_normals(scenario.n, factors, hidden) * loadings;
    variances += loadings.colwise().squaredNorm().transpose();
  }
  if (const auto& degrees = scenario.tails) {
    Rng weights = streams.stream("tails");
    for (auto row : result.table.rowwise())
      row /= std::sqrt(2 * weights.gamma(*degrees / 2) / *degrees);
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
  return result;
}

}  // namespace blockggm
