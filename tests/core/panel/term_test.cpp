// What the copula asks of the term, which ranks pin too closely for calibration to show a small
// fault.

#include "core/base/linear_algebra.hpp"
#include "tests/core/model/sample_means.hpp"
#include "tests/core/panel/diaries.hpp"

namespace blockggm {
namespace {

class CopulaTerm : public testing::Test {
 protected:
  Rng rng_{14};
  const Matrix precision_ = test::banded_precision(2, 1, 0.5);
  const test::Diaries data_{
      {precision_, precision_, Matrix{{0.6, 0.4}, {-0.3, -0.5}}}, 40, 1, 6, rng_};
  const Problem problem_ = [this] {
    ProblemSpec spec = data_.spec(1, "copula");
    spec.inverse_scale = Matrix{{2, 0.5}, {0.5, 1}};
    return data_.problem(spec);
  }();
  const std::unique_ptr<ObservationModel> model_ = make_model(problem_);
  LinkingTerm& term_ = *model_->linking_term();
  const Vector no_weights_;
  Matrix residuals_ = Matrix(240, 2);
};

// With no ranks to hold them, the cells must come to be the model's own series.
TEST_F(CopulaTerm, ShowsEachColumnTheLawOfTheSeries) {
  const Matrix covariance = inverse(precision_);
  const auto redraw = [&](IndependentCells& cells) {
    cells.values =
        cells.means + standard_normals(240, 1, rng_).cwiseQuotient(cells.precisions.cwiseSqrt());
  };
  test::expect_zero_means(200, [&](int /*draw*/) {
    term_.write_residuals(residuals_);
    for (int step = 0; step < 60; ++step)
      term_.redraw_column(step % 2, {residuals_, no_weights_, precision_}, redraw, rng_);
    term_.write_residuals(residuals_);
    const Matrix noise = residuals_.bottomRows(200);
    const Matrix gap = scatter_of(noise) / 200 - covariance;
    const Matrix carried = multiply(noise.topRows(199).transpose(), noise.bottomRows(199));
    return std::vector{
        gap(0, 0),     gap(0, 1),     gap(1, 1),     carried(0, 0),
        carried(0, 1), carried(1, 0), carried(1, 1), term_.sizes_set_aside(residuals_).mean() - 2};
  });
}

// The density of the unknowns in their own units, times the Jacobian of each free entry.
TEST_F(CopulaTerm, GivesItsPriorsInAnyUnits) {
  term_.watch_between(precision_);
  term_.write_residuals(residuals_);
  term_.update({residuals_, no_weights_, precision_}, rng_);
  const Record saved = save(term_);
  Matrix opening;
  Matrix lags;
  Archive::reading(saved)("opening_precision", opening)("lags", lags);
  const auto expected = [&](const Vector& units) {
    double sum = 0;
    for (const Matrix& kept : {precision_, opening}) {
      const Matrix own = units.asDiagonal() * kept * units.asDiagonal();
      sum += (problem_.shape - 2) / 2 * log_determinant(own) -
             own.cwiseProduct(problem_.inverse_scale).sum() / 2 +
             std::log(own(0, 0) / kept(0, 0) * own(0, 1) / kept(0, 1) * own(1, 1) / kept(1, 1));
    }
    const Matrix own = units.asDiagonal() * lags * units.cwiseInverse().asDiagonal();
    return sum - own.squaredNorm() / (2 * 0.3 * 0.3) + std::log(own.cwiseQuotient(lags).prod());
  };
  const Vector units{{0.8, 1.3}};
  for (const int column : {0, 1}) {
    const Vector other = units + 0.4 * Vector::Unit(2, column);
    EXPECT_NEAR(term_.log_prior(column, other) - term_.log_prior(column, units),
                expected(other) - expected(units), 1e-9);
  }
}

}  // namespace
}  // namespace blockggm
