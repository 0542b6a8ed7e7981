#include <algorithm>

#include "core/analysis/result.hpp"
#include "core/posterior/scores.hpp"
#include "tests/core/model/calibration.hpp"
#include "tests/support/sampling.hpp"

namespace blockggm {
namespace {

void make_heavy(Matrix& table, double degrees, Rng& rng) {
  for (auto row : table.rowwise()) row /= std::sqrt(2 * rng.gamma(degrees / 2) / degrees);
}

/// The rows are drawn with `true_share` of the degrees of freedom that the prior gave.
std::vector<double> student_errors(int replicate, bool centred, double true_share = 1) {
  Rng rng = Rng(4).stream(replicate);
  Problem problem = calibration_prior();
  if (centred) problem = test::without_groups(problem);
  Unknowns truth = draw_from_prior(problem, rng);
  truth.parameters = {1 + 10 * rng.gamma(2), 3};
  Matrix table = rows_given(truth, 24, rng);
  make_heavy(table, true_share * truth.parameters[0], rng);
  if (centred) table.array() += truth.parameters[1];
  hide_cells(table, 0.15, rng);
  problem.observations = StudentData{table, Vector::Zero(centred ? 4 : 0)};
  const Eigen::ArrayXd squares = table.array().isNaN().select(0, table).rowwise().squaredNorm();
  const double spread = std::log(squares.maxCoeff() / squares.mean());
  const auto statistics = [&](const Unknowns& state) {
    std::vector<double> values = gaussian_statistics(state, table);
    const double log_degrees = std::log(state.parameters.at(0));
    values.insert(values.end(), {log_degrees, log_degrees * log_degrees, log_degrees * spread,
                                 std::log(state.precision.trace()) / state.parameters[0]});
    if (centred) values.push_back(std::log(std::abs(state.parameters.at(1) - table(0, 0))));
    return values;
  };
  return test::differences(statistics(draw_from_posterior(problem, rng)), statistics(truth));
}

TEST(StudentCalibration, WithAKnownMean) {
  test::expect_zero_means(kCalibrationReplicates, [](int k) { return student_errors(k, false); });
}

TEST(StudentCalibration, WithAnUnknownMeanAndSingleEdges) {
  test::expect_zero_means(kCalibrationReplicates, [](int k) { return student_errors(k, true); });
}

TEST(StudentCalibration, FailsWhereTheTailsAreNotThePriors) {
  const auto scores = test::z_scores(1000, [](int k) { return student_errors(k, false, 0.5); });
  EXPECT_GT(std::abs(std::ranges::max(scores, {}, [](double z) { return std::abs(z); })), 6);
}

Result fit_chain_graph(const Matrix& table, const std::string& model) {
  Spec spec;
  spec.problem.variables = numbered_variables(static_cast<int>(table.cols()));
  spec.problem.model = model;
  spec.sampling.chains = 2;
  spec.sampling.burn_in = 200;
  spec.sampling.iterations = 500;
  return analyse(spec, rows_of(table));
}

Matrix chain_precision(int p) {
  Matrix precision = Matrix::Identity(p, p);
  for (int j = 1; j < p; ++j) precision(j, j - 1) = precision(j - 1, j) = 0.4;
  return precision;
}

std::vector<LabelledArray> student_arrays(const Result& result) {
  return summarise_model(result.problem,
                         std::array{result.chains[0].model_totals, result.chains[1].model_totals});
}

TEST(Student, LearnsTheTailsAndTheGraphOfHeavyRows) {
  Rng rng(41);
  const Matrix precision = chain_precision(12);
  Matrix table = test::gaussian_rows(precision, 600, rng);
  make_heavy(table, 3, rng);
  const Result student = fit_chain_graph(table, "student");
  // The standard error of ν is about 0.2.
  EXPECT_NEAR(student_arrays(student).at(0).values.at(0), 3, 0.8);
  const auto f1 = [&](const Result& result) {
    return score_fit(result.summary, {Selection::Rule::kMedian},
                     {Graph::from_adjacency(precision), {}})[0];
  };
  EXPECT_GT(f1(student), f1(fit_chain_graph(table, "gaussian")) + 0.1);
}

TEST(Student, SinglesOutAnOutlierWhoseSizeThenHardlyMatters) {
  Rng rng(42);
  Matrix table = test::gaussian_rows(chain_precision(5), 300, rng);
  const Matrix clean = fit_chain_graph(table, "student").summary.edge_weight;
  for (const double size : {30.0, 1e4, 1e30}) {
    table.row(7).head(3).setConstant(size);
    const Result result = fit_chain_graph(table, "student");
    const std::vector<double> weights = student_arrays(result).at(1).values;
    EXPECT_EQ(std::ranges::min_element(weights) - weights.begin(), 7);
    // A partial correlation has a posterior standard deviation of about 0.05.
    EXPECT_LT((result.summary.edge_weight - clean).cwiseAbs().maxCoeff(), 0.1) << size;
  }
}

}  // namespace
}  // namespace blockggm
