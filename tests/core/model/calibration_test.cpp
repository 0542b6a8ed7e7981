// Unknowns drawn from the prior, and a posterior draw given data made from them, have the same
// joint distribution with those data. So any statistic of both has the same mean under each.

#include <algorithm>
#include <numeric>

#include "core/chain/chain.hpp"
#include "core/gwishart/draws.hpp"
#include "core/model/normal.hpp"
#include "core/model/products.hpp"
#include "tests/core/model/sample_means.hpp"
#include "tests/support/sampling.hpp"

namespace blockggm {
namespace {

constexpr int kCalibrationReplicates = 3000;

struct Unknowns {
  int blocks = 0;
  Matrix precision;
  std::vector<double> parameters;
};

Problem calibration_prior() {
  Problem problem = make_problem({}, Partition::from_sizes({2, 1, 1}));
  problem.graph_prior = GraphPrior::bernoulli(0.5);
  return problem;
}

Unknowns draw_from_prior(const Problem& problem, Rng& rng) {
  BlockGraph graph(problem.partition);
  for (int block = 0; block < count(graph.indicators()); ++block) {
    graph.set(block, rng.bernoulli(0.5));
  }
  const GWishart prior{graph.expanded(), problem.shape, problem.inverse_scale};
  return {graph.size(), draw_gwishart(prior, {}, rng.stream("prior"), 0, 1, 1).front(), {}};
}

Unknowns draw_from_posterior(const Problem& problem, const Rng& rng,
                             SamplerKind kind = SamplerKind::kCollapsed) {
  ChainSettings settings;
  settings.sampler.kind = kind;
  settings.burn_in = kind == SamplerKind::kCollapsed ? 60 : 150;
  settings.max_draws = 2;
  Chain chain(problem, settings, rng.stream("chain"), 0);
  while (chain.steps() <= settings.burn_in) chain.step();
  const Draw draw = chain.output().draws.at(0);
  return {count(draw.blocks), draw.precision(problem.partition), draw.parameters};
}

Matrix rows_given(const Unknowns& truth, int n, Rng& rng) {
  return multiply(standard_normals(n, 4, rng), inverse_cholesky(truth.precision));
}

void hide_cells(Matrix& table, double share, Rng& rng) {
  for (int i = 1; i < table.rows(); ++i) {
    for (int j = 0; j < table.cols(); ++j) {
      if (rng.bernoulli(share)) table(i, j) = test::kMissing;
    }
  }
}

// Kendall's τ over the pairs of rows that have both cells, counting the others as ties.
double concordance(const Matrix& table, int j, int k) {
  double sum = 0;
  for (int a = 0; a < table.rows(); ++a) {
    for (int b = 0; b < a; ++b) {
      const double product = (table(a, j) - table(b, j)) * (table(a, k) - table(b, k));
      sum += (product > 0) - (product < 0);
    }
  }
  return 2 * sum / static_cast<double>(table.rows() * (table.rows() - 1));
}

std::vector<double> scale_free_statistics(const Unknowns& state, const Matrix& table) {
  const Matrix& k = state.precision;
  std::vector<double> values{1.0 * state.blocks};
  for (int j = 0; j < 4; ++j) {
    for (int i = 0; i < j; ++i) {
      const double partial = -k(i, j) / std::sqrt(k(i, i) * k(j, j));
      values.insert(values.end(), {partial * partial, partial * concordance(table, i, j)});
    }
  }
  return values;
}

std::vector<double> gaussian_statistics(const Unknowns& state, const Matrix& table) {
  std::vector<double> values = scale_free_statistics(state, table);
  for (int j = 0; j < 4; ++j) values.push_back(std::log(state.precision(j, j)));
  return values;
}

void check_incomplete_calibration(bool centred) {
  test::expect_zero_means(kCalibrationReplicates, [&](int replicate) {
    Rng rng = Rng(1).stream(replicate);
    Problem problem = calibration_prior();
    Unknowns truth = draw_from_prior(problem, rng);
    Matrix table = rows_given(truth, 8, rng);
    // A flat prior is calibrated at every value of the mean.
    truth.parameters.assign(4, centred ? 50 : 0);
    table.array() += truth.parameters[0];
    hide_cells(table, 0.3, rng);
    problem.observations = test::incomplete_data(table, centred);
    const auto statistics = [&](const Unknowns& state) {
      std::vector<double> values = gaussian_statistics(state, table);
      if (centred) {
        const double gap = state.parameters.at(0) - table(0, 0);
        values.push_back(gap * gap * state.precision(0, 0) > 1);
      }
      return values;
    };
    return test::differences(statistics(draw_from_posterior(problem, rng)), statistics(truth));
  });
}

TEST(ModelCalibration, MissingCellsWithAKnownMean) {
  check_incomplete_calibration(false);
}

TEST(ModelCalibration, MissingCellsWithAnUnknownMean) {
  check_incomplete_calibration(true);
}

// Levels of fixed sizes make the ranks the whole of the data, so the rank likelihood is exact.
void cut_into_levels(Matrix& table, int column, int level_size) {
  std::vector<int> rows(table.rows());
  std::iota(rows.begin(), rows.end(), 0);
  std::erase_if(rows, [&](int i) { return std::isnan(table(i, column)); });
  std::sort(rows.begin(), rows.end(),
            [&](int a, int b) { return table(a, column) < table(b, column); });
  for (int place = 0; place < count(rows); ++place) {
    table(rows[place], column) = std::floor(1.0 * place / level_size);
  }
}

void check_copula_calibration(SamplerKind kind, bool has_groups = true) {
  test::expect_zero_means(kCalibrationReplicates, [&](int replicate) {
    Rng rng = Rng(2).stream(replicate);
    Problem problem = has_groups ? calibration_prior() : test::without_groups(calibration_prior());
    const Unknowns truth = draw_from_prior(problem, rng);
    Matrix table = rows_given(truth, 16, rng);
    hide_cells(table, 0.1, rng);
    cut_into_levels(table, 1, 4);
    cut_into_levels(table, 2, 10);
    problem.observations = make_copula_data(table);
    return test::differences(scale_free_statistics(draw_from_posterior(problem, rng, kind), table),
                             scale_free_statistics(truth, table));
  });
}

TEST(ModelCalibration, CopulaWithTiesAndMissingCells) {
  check_copula_calibration(SamplerKind::kCollapsed);
}

TEST(ModelCalibration, CopulaWithSingleEdges) {
  check_copula_calibration(SamplerKind::kCollapsed, false);
}

TEST(ModelCalibration, CopulaUnderBdrj) {
  check_copula_calibration(SamplerKind::kBdrj);
}

void check_curve_calibration(int curves, double missing) {
  const std::vector<double> grid{1, 0.8, 0.55, 0.55, 0.3, 0.1, 0};
  const CurvePriors priors{1, 4, 0.6};
  const Matrix splines = SplineBasis(4, 3, 0, 1).evaluate(grid).transpose();
  test::expect_zero_means(kCalibrationReplicates, [&](int replicate) {
    Rng rng = Rng(3).stream(replicate);
    Problem problem = calibration_prior();
    Unknowns truth = draw_from_prior(problem, rng);
    truth.parameters = {priors.noise_rate / rng.gamma(priors.noise_shape)};
    Matrix coefficients = rows_given(truth, curves, rng);
    for (int j = 0; j < 4; ++j)
      coefficients.col(j).array() += truth.parameters.emplace_back(rng.normal());
    Matrix table = multiply(coefficients, splines) +
                   std::sqrt(truth.parameters[0]) * standard_normals(curves, 7, rng);
    const Matrix last = table.col(6);
    hide_cells(table, missing, rng);
    table.col(6) = last;
    CurveData data = make_curve_data(table, grid, 4, 3);
    data.priors = priors;
    problem.observations = data;
    const auto statistics = [&](const Unknowns& state) {
      std::vector<double> values = gaussian_statistics(state, table);
      const double gap = state.parameters.at(1) - last.mean();
      const double repeat = table(0, 2) - table(0, 3);
      values.insert(values.end(), {std::log(state.parameters[0]), std::log(gap * gap),
                                   repeat * repeat / state.parameters[0],
                                   state.parameters[2] * state.parameters[2]});
      return values;
    };
    return test::differences(statistics(draw_from_posterior(problem, rng)), statistics(truth));
  });
}

TEST(ModelCalibration, Curves) {
  check_curve_calibration(14, 0);
}

TEST(ModelCalibration, CurvesWithMissingValues) {
  check_curve_calibration(6, 0.2);
}

}  // namespace
}  // namespace blockggm
