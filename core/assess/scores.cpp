#include "core/assess/scores.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/base/linear_algebra.hpp"
#include "core/base/special.hpp"
#include "core/kernel/dense.hpp"

namespace blockggm {
namespace {

/// Independent normal columns, with the means and variances of the observed cells of `rows`.
RowLaw independence_law(const Matrix& rows, bool has_mean) {
  const Eigen::ArrayXXd is_seen = (!rows.array().isNaN()).cast<double>();
  const Eigen::ArrayXXd cells = rows.array().isNaN().select(0, rows);
  const Eigen::ArrayXd sizes = is_seen.colwise().sum();
  Eigen::ArrayXd means = Eigen::ArrayXd::Zero(rows.cols());
  if (has_mean) means = cells.colwise().sum().transpose() / sizes;
  const Eigen::ArrayXd squares =
      ((cells.rowwise() - means.transpose()).square() * is_seen).colwise().sum();
  return {means, ((sizes - (has_mean ? 1 : 0)) / squares).matrix().asDiagonal()};
}

/// A standard normal variable within an interval.
struct NormalSlice {
  double log_mass, mean, variance;

  NormalSlice(double lower, double upper) {
    // Mirrored to lie toward the upper tail, and with all taken over the density at its lower end.
    const double sign = lower + upper < 0 ? -1 : 1;
    const double from = std::max(sign > 0 ? lower : -upper, -10.0);
    const double to = std::min(sign > 0 ? upper : -lower, std::max(from, 0.0) + 10);
    const double fall = std::exp((from - to) * (from + to) / 2);
    const double mass = mills_ratio(from) - fall * mills_ratio(to);
    log_mass = std::log(mass) - (from * from + std::log(2 * std::numbers::pi)) / 2;
    mean = sign * (1 - fall) / mass;
    // That of a narrow slice is lost in rounding, but is never above the uniform law's.
    const double widest = std::min((to - from) * (to - from) / 12, 1.0);
    variance = std::clamp(1 + (from - to * fall) / mass - mean * mean, 0.0, widest);
  }

  static double mills_ratio(double z) {
    if (z > 25) return (1 - (1 - 3 / (z * z)) / (z * z)) / z;
    return std::sqrt(std::numbers::pi / 2) * std::exp(z * z / 2) *
           std::erfc(z / std::numbers::sqrt2);
  }
};

/// The stretches of a standard normal that the ranks of a table's cells stand for.
struct RankCells {
  Matrix lower, upper;
  Matrix means;  ///< Within them.

  explicit RankCells(const Matrix& rows) : lower(rows), upper(rows), means(rows) {
    for (int j = 0; j < rows.cols(); ++j) {
      std::vector<double> seen(rows.col(j).begin(), rows.col(j).end());
      std::erase_if(seen, [](double cell) { return std::isnan(cell); });
      std::sort(seen.begin(), seen.end());
      const auto level_of = [&](std::vector<double>::const_iterator place) {
        if (place == seen.begin()) return -HUGE_VAL;
        if (place == seen.end()) return HUGE_VAL;
        return normal_quantile(static_cast<double>(place - seen.begin()) / count(seen));
      };
      for (int i = 0; i < rows.rows(); ++i) {
        if (std::isnan(rows(i, j))) continue;
        const auto [first, end] = std::equal_range(seen.begin(), seen.end(), rows(i, j));
        lower(i, j) = level_of(first);
        upper(i, j) = level_of(end);
        means(i, j) = NormalSlice(lower(i, j), upper(i, j)).mean;
      }
    }
  }

  /// Makes them those of the latent residuals, given those of `means`.
  void move_to(const Matrix& residuals) {
    const auto mean_squares = [](const Matrix& cells) -> Eigen::ArrayXd {
      const auto is_missing = cells.array().isNaN();
      return is_missing.select(0, cells).colwise().squaredNorm().array() /
             (!is_missing).cast<double>().colwise().sum();
    };
    // A latent value also varies within its stretch.
    const Vector units = (1 - mean_squares(means) + mean_squares(residuals)).rsqrt();
    for (Matrix* ends : {&lower, &upper}) *ends = (*ends - means + residuals) * units.asDiagonal();
  }
};

/// The residuals of a fit to all the `rows`, enlarged by what it has taken from each. A row that it
/// fits exactly says nothing, and is left missing.
Matrix adjusted(Matrix rows, const AssessmentPlan& plan, bool is_robust) {
  const Covariates& covariates = plan.covariates.value();
  covariates.remove_from(rows, is_robust, plan.variables);
  Vector leverages = covariates.basis.rowwise().squaredNorm();
  const Levels levels = covariates.levels();
  levels.add_to(leverages, levels.sizes().cwiseInverse(), 1);
  const Eigen::ArrayXd left = 1 - leverages.array();
  return (left > 1e-6).select(left.rsqrt(), NAN).matrix().asDiagonal() * rows;
}

}  // namespace

double log_box_probability(const Vector& lower, const Vector& upper, const Matrix& covariance) {
  const int p = count(lower);
  // What each cell takes from the covariance is a column of `taken` times its transpose.
  Matrix taken = Matrix::Zero(p, p);
  Vector means = Vector::Zero(p);
  double log_probability = 0;
  for (int j = 0; j < p; ++j) {
    if (std::isnan(lower[j])) continue;
    auto column = taken.col(j).tail(p - j);
    column = covariance.col(j).tail(p - j);
    const auto earlier = taken.bottomLeftCorner(p - j, j);
    add_product(column, earlier, earlier.topRows(1).transpose(), -1);
    const double deviation = std::sqrt(column[0]);
    const NormalSlice slice((lower[j] - means[j]) / deviation, (upper[j] - means[j]) / deviation);
    log_probability += slice.log_mass;
    means.tail(p - j) += slice.mean / deviation * column;
    column *= std::sqrt(1 - slice.variance) / deviation;
  }
  return log_probability;
}

HeldOutRows::HeldOutRows(const AssessmentPlan& plan, int part) {
  const RowModel& model = find_row_model(plan.model);
  const std::vector<int> held = plan.held_rows(part);
  const auto columns = Eigen::seqN(0, plan.rows.cols());
  if (model.uses_only_ranks) {
    RankCells cells(plan.rows);
    if (plan.covariates) cells.move_to(adjusted(cells.means, plan, false));
    cells_ = cells.lower(held, columns);
    upper_ = cells.upper(held, columns);
    const auto log_mass = [](double lower, double upper) {
      return std::isnan(lower) ? 0 : NormalSlice(lower, upper).log_mass;
    };
    baseline_ = cells_.binaryExpr(upper_, log_mass).rowwise().sum();
    return;
  }
  const Matrix rows = plan.covariates ? adjusted(plan.rows, plan, model.needs_all_rows) : plan.rows;
  const RowLaw law =
      independence_law(rows(plan.fitted_rows(part), columns), plan.center && !plan.covariates);
  cells_ = rows(held, columns);
  mean_ = law.mean;
  baseline_ = row_log_densities(cells_, law);
}

Vector HeldOutRows::scores(const Matrix& covariance,
                           const std::vector<LabelledArray>& model) const {
  Vector densities(cells_.rows());
  if (upper_.size() > 0) {
    for (int i = 0; i < count(densities); ++i)
      densities[i] = log_box_probability(cells_.row(i), upper_.row(i), covariance);
  } else {
    RowLaw law{mean_, inverse(covariance)};
    for (const LabelledArray& own : model) {
      if (own.name == "mean") law.mean = Eigen::Map<const Vector>(own.values.data(), cells_.cols());
      if (own.name == "degrees_of_freedom") law.degrees_of_freedom = own.values.front();
    }
    densities = row_log_densities(cells_, law);
  }
  if (!densities.allFinite()) throw NumericalError("a held-out row has no finite density");
  return densities - baseline_;
}

}  // namespace blockggm
