#include "core/model/curves/curves.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/base/parallel.hpp"
#include "core/model/curves/curve_cohort.hpp"
#include "core/model/curves/curve_totals.hpp"
#include "core/rows/normal.hpp"

namespace blockggm {
namespace {

void validate_curves(const CurveData& data) {
  if (data.values.rows() == 0) throw Refusal("empty-table", "there are no curves");
  if (count(data.grid) != data.values.cols()) {
    throw Refusal("bad-grid", fmt::format("the grid has {} points, but each curve has {} values",
                                          data.grid.size(), data.values.cols()));
  }
  if (count(data.names) != data.values.rows())
    throw Refusal("bad-problem", "each curve needs one name");
  const auto is_finite = [](double value) { return std::isfinite(value); };
  if (!std::all_of(data.grid.begin(), data.grid.end(), is_finite)) {
    throw Refusal("bad-grid", "a point of the grid is missing or infinite");
  }
  if (data.values.array().isInf().any())
    throw Refusal("infinite-cell", "a curve has an infinite value");
  const CurvePriors& priors = data.priors;
  for (const double value : {priors.mean_variance, priors.noise_shape, priors.noise_rate}) {
    if (!(value > 0 && is_finite(value))) {
      throw Refusal("bad-setting",
                    "the mean's variance and the noise's shape and rate must be positive");
    }
  }
}

class CurveModel final : public ObservationModel {
 public:
  CurveModel(const CurveData& data, const std::vector<std::string>& variables)
      : data_(&data),
        variables_(&variables),
        cohorts_(make_cohorts(data)),
        observed_(static_cast<double>(data.values.size() - data.values.array().isNaN().count())) {
    start_near_least_squares();
  }

  double degrees() const override { return static_cast<double>(data_->values.rows()); }
  const Matrix& scatter() const override { return scatter_; }

  bool update(const Matrix& precision, Rng& rng, int threads) override {
    const Rng streams = rng.stream(rng());
    const CoefficientSums sums = over_cohorts(threads, [&](int k) {
      Rng own = streams.stream(k);
      return cohorts_[k].draw(precision, mean_, noise_variance_, own);
    });
    Matrix mean_precision = degrees() * precision;
    const Vector linear = mean_precision * sums.mean;
    mean_precision.diagonal().array() += 1 / data_->priors.mean_variance;
    mean_ = draw_normal(mean_precision, linear, rng);
    noise_variance_ = noise_rate(sums) / rng.gamma(noise_shape());
    set_scatter(sums);
    return true;
  }

  std::vector<LabelledArray> parameters() const override {
    return {{"noise_variance", {}, {noise_variance_}},
            labelled("coefficient_mean", {variable_axis(*variables_)}, mean_)};
  }

  void accumulate(const Matrix& precision, const Eigen::Ref<const Matrix>& /*covariance*/,
                  double weight) override {
    totals_.noise.add(Eigen::Vector2d(noise_variance_, 1 / noise_variance_), weight);
    if (accumulated_ < kCurvesAlwaysUpTo || accumulated_ % kCurvesEvery == 0) {
      accumulate_curves(precision, weight);
    }
    ++accumulated_;
  }
  Record totals() const override { return save(totals_); }
  void restore_totals(const Record& totals) override {
    totals_ = CurveTotals::pooled({&totals, 1});
  }

  void transfer(Archive& archive) override {
    archive("mean", mean_)("noise_variance", noise_variance_)("scatter", scatter_);
    archive("accumulated", accumulated_);
  }

 private:
  // The curves' moments are exact given μ, τ² and K, so a share of the iterations is plenty, and
  // they are the one cost that grows with the number of curves.
  static constexpr int kCurvesAlwaysUpTo = 200;
  static constexpr int kCurvesEvery = 10;

  double noise_shape() const { return data_->priors.noise_shape + 0.5 * observed_; }
  double noise_rate(const CoefficientSums& sums) const {
    return data_->priors.noise_rate + 0.5 * sums.residual;
  }

  template <class Sums>
  CoefficientSums over_cohorts(int threads, Sums sums_of) const {
    std::vector<CoefficientSums> parts(cohorts_.size());
    parallel_for(count(parts), threads, [&](int k, int /*thread*/) { parts[k] = sums_of(k); });
    CoefficientSums total = std::move(parts.front());
    double size = count(cohorts_.front().curves());
    for (int k = 1; k < count(parts); ++k) {
      const double share = count(cohorts_[k].curves()) / (size + count(cohorts_[k].curves()));
      const Vector gap = parts[k].mean - total.mean;
      total.mean += share * gap;
      total.scatter += parts[k].scatter + size * share * Matrix(gap * gap.transpose());
      total.residual += parts[k].residual;
      size += count(cohorts_[k].curves());
    }
    return total;
  }

  void set_scatter(const CoefficientSums& sums) {
    const Vector gap = sums.mean - mean_;
    scatter_ = sums.scatter + degrees() * Matrix(gap * gap.transpose());
  }

  // A slight ridge settles the coefficients that the grid leaves open.
  void start_near_least_squares() {
    const int p = data_->basis.size();
    const Matrix ridge = 1e-3 * Matrix::Identity(p, p);
    mean_ = Vector::Zero(p);
    for (int pass = 0; pass < 2; ++pass) {
      const auto sums = over_cohorts(1, [&](int k) { return cohorts_[k].expect(ridge, mean_, 1); });
      mean_ = sums.mean;
      noise_variance_ = noise_rate(sums) / noise_shape();
      set_scatter(sums);
    }
  }

  void accumulate_curves(const Matrix& precision, double weight) {
    const auto curves = data_->values.rows();
    Matrix means(curves + 1, mean_.size());
    means.row(curves) = mean_;
    std::vector<Matrix> diagonals(data_->basis.order());
    for (int k = 0; k < count(diagonals); ++k) diagonals[k].setZero(curves + 1, mean_.size() - k);
    for (const CurveCohort& cohort : cohorts_) {
      const CoefficientMoments moments = cohort.moments(precision, mean_, noise_variance_);
      const std::span<const int> rows = cohort.curves();
      means(rows, Eigen::indexing::all) = moments.means;
      for (int k = 0; k < count(diagonals); ++k) {
        diagonals[k](rows, Eigen::indexing::all).rowwise() =
            moments.covariance.diagonal(k).transpose();
      }
    }
    totals_.curves.add(means, diagonals, weight);
  }

  const CurveData* data_;
  const std::vector<std::string>* variables_;
  std::vector<CurveCohort> cohorts_;
  double observed_;

  Vector mean_;
  double noise_variance_ = 1;
  Matrix scatter_;
  std::int64_t accumulated_ = 0;
  CurveTotals totals_;
};

}  // namespace

CurveData make_curve_data(Matrix values, std::vector<double> grid, int basis_size, int order) {
  CurveData data{std::move(values), std::move(grid), {}, {}, {}};
  for (int t = 1; t <= data.values.rows(); ++t) data.names.push_back(std::to_string(t));
  validate_curves(data);
  if (data.grid.empty()) throw Refusal("empty-table", "the curves have no values");
  const auto [lower, upper] = std::minmax_element(data.grid.begin(), data.grid.end());
  data.basis = SplineBasis(basis_size, order, *lower, *upper);
  return data;
}

std::unique_ptr<ObservationModel> CurveData::make_model(const RowFrame& frame) const {
  validate_curves(*this);
  return std::make_unique<CurveModel>(*this, frame.variables);
}

}  // namespace blockggm
