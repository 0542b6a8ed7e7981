#include "core/model/factors/factors.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/base/words.hpp"
#include "core/kernel/dense.hpp"
#include "core/kernel/products.hpp"
#include "core/model/factors/births.hpp"
#include "core/rows/normal.hpp"

namespace blockggm {
namespace {

class FactorTerm final : public MeanTerm {
 public:
  explicit FactorTerm(const Factors& data) : data_(&data) {}

  Regressors regressors() const override { return {factors_, ridge_, {}}; }
  int most_hidden() const override { return data_->most; }
  Matrix hidden() const override { return factors_; }

  // From probabilistic principal components. Otherwise edges would take the factors' place first.
  void start(TermStep& step, Rng& rng) override {
    const Matrix rows = whitened(step.residuals, step);
    const FactorRows data = rows_of(rows, step);
    const auto p = static_cast<double>(rows.cols());
    const double degrees = data.size - step.law.regressors().flat();
    prior_ = {p, 1 / (p * std::sqrt(degrees + 1))};
    Scatter sums{scatter_of(rows), std::max(degrees, 1.0)};
    const Vector deviations = standardise(sums);
    const Spectrum spectrum = leading_axes(to_correlation(sums.scatter), data_->most);
    const int size = data_->at_start(spectrum, degrees);
    const double rest = remaining_variance(spectrum, size);
    const Vector lengths = (spectrum.values.head(size).array() - rest).max(0.01 * rest).sqrt();
    step.coefficients =
        (deviations.asDiagonal() * spectrum.axes.leftCols(size) * lengths.asDiagonal()).transpose();
    const Matrix precision = (rest * deviations.cwiseAbs2()).cwiseInverse().asDiagonal();
    redraw_factors(MarginalLoadings(data, precision, step.coefficients, prior_), step, rng);
  }

  bool update(TermStep& step, Rng& rng) override {
    add_product(step.residuals, factors_, step.coefficients);
    const Matrix rows = whitened(step.residuals, step);
    const FactorRows data = rows_of(rows, step);
    if (data_->is_learnt)
      change_number(data, step.precision, prior_, {data_->expected, data_->most}, step.coefficients,
                    rng);
    MarginalLoadings loadings(data, step.precision, step.coefficients, prior_);
    loadings.redraw_strengths(rng);
    redraw_factors(loadings, step, rng);
    return true;
  }

  // E[Λ Λᵀ] given F and K, which is of the same iteration as K is.
  void add_covariance(const TermState& state, Matrix& covariance) override {
    const Matrix& root = state.law.root();
    common_ = scatter_of(state.law.coefficients().middleRows(state.first, ridge_.size())) +
              root.middleCols(state.first, ridge_.size()).squaredNorm() * state.noise_covariance;
    covariance += common_;
  }

  void accumulate(const TermState& state, double weight, ModelTotals& totals) override {
    shares_ = common_.diagonal().cwiseQuotient(state.row_covariance.diagonal());
    totals.add("common", common_, weight);
    totals.add("variances", state.row_covariance.diagonal(), weight);
    totals.add("factor_count", Vector::Unit(data_->most + 1, ridge_.size()), weight);
  }

  void add_parameters(std::vector<LabelledArray>& parameters) const override {
    if (data_->is_learnt)
      parameters.push_back({"factor_count", {}, {static_cast<double>(ridge_.size())}});
    parameters.push_back({"mean_common_share", {}, {shares_.mean()}});
    parameters.push_back({"largest_common_share", {}, {shares_.maxCoeff()}});
  }

  void transfer(Archive& archive) override { archive("factors", factors_)("ridge", ridge_); }

 private:
  static Matrix whitened(Matrix rows, const TermStep& step) {
    if (step.weights.size() > 0) rows.array().colwise() *= step.weights.array().sqrt();
    return rows;
  }

  FactorRows rows_of(const Matrix& rows, const TermStep& step) const {
    const int spare = step.blank > 0 ? data_->most : 0;
    return {rows, static_cast<double>(rows.rows() - spare) + step.blank, spare};
  }

  /// For a step whose residuals include the factors' part, and afterwards do not.
  void redraw_factors(const MarginalLoadings& loadings, TermStep& step, Rng& rng) {
    step.coefficients = loadings.loadings();
    factors_ = loadings.draw_factors(rng);
    ridge_ = remix_factors(factors_, step.coefficients, loadings.strengths(), prior_, rng);
    if (step.weights.size() > 0) factors_.array().colwise() /= step.weights.array().sqrt();
    redraw_flat_part(step, rng);
    add_product(step.residuals, factors_, step.coefficients, -1);
  }

  // Flat coefficients take up whatever part of F lies along their regressors, so once they are
  // integrated out that part has its prior. Given them it would hardly move.
  void redraw_flat_part(const TermStep& step, Rng& rng) {
    const auto& [columns, ridge, levels] = step.law.regressors();
    const int flat = step.law.regressors().flat();
    if (flat == 0 || factors_.size() == 0) return;
    const int leading = flat - levels.size;
    Regression part;
    part.reset({columns.leftCols(leading), ridge.head(leading), levels},
               Matrix::Zero(flat, factors_.cols()));
    part.fit(factors_, step.weights);
    part.reset(part.regressors(), Matrix::Zero(flat, factors_.cols()));
    part.draw(standard_normals(flat, factors_.cols(), rng));
    part.add_to(factors_, 1);
  }

  const Factors* data_;
  LoadingPrior prior_;
  Matrix factors_;  // F, a row for each row.
  Vector ridge_;    // ρ.
  // Of the iteration that was last accumulated.
  Matrix common_;
  Vector shares_ = Vector::Zero(1);
};

}  // namespace

Factors Factors::of(std::optional<int> number, int variables) {
  constexpr int kMostLearnt = 100;
  if (!number) return {std::clamp(variables / 3, 1, kMostLearnt), true};
  if (*number >= 1 && *number < variables) return {*number, false};
  throw Refusal("bad-setting",
                fmt::format("{} cannot have {}", counted(variables, "variable"),
                            counted(*number, "hidden factor")),
                fmt::format("give `factors` a number below {}, or `factors=auto`", variables));
}

std::unique_ptr<MeanTerm> Factors::make_term(const RowFrame& /*frame*/) const {
  return std::make_unique<FactorTerm>(*this);
}

std::vector<LabelledArray> Factors::summarise(const RowFrame& frame,
                                              const ModelTotals& totals) const {
  const Vector probability = totals.mean("factor_count").reshaped();
  if (probability.size() == 0) return {};
  const Vector units = totals.mean("variances").cwiseSqrt().cwiseInverse();
  const Matrix common = units.asDiagonal() * totals.mean("common") * units.asDiagonal();
  const Axis variable = variable_axis(frame.variables);
  std::vector<LabelledArray> arrays{
      labelled("factor_count_probability", {numbered_axis("number_of_factors", most + 1)},
               probability),
      labelled("common_share", {variable}, common.diagonal())};
  int likeliest = 0;
  probability.maxCoeff(&likeliest);
  if (likeliest == 0) return arrays;
  auto [values, loadings] = leading_axes(common, likeliest);
  Axis factor{"factor", {}, {}};
  for (int h = 0; h < likeliest; ++h) {
    loadings.col(h) *= std::copysign(std::sqrt(std::max(values[h], 0.0)), loadings.col(h).sum());
    factor.labels.push_back(fmt::format("f{}", h + 1));
  }
  arrays.push_back(labelled("factor_loading", {variable, factor}, loadings));
  return arrays;
}

}  // namespace blockggm
