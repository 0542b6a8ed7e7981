#include "core/rows/normal.hpp"

#include <cmath>
#include <numeric>

#include "core/base/error.hpp"
#include "core/kernel/dense.hpp"
#include "core/posterior/diagnostics.hpp"

namespace blockggm {
namespace {

void require_factorised(bool succeeded) {
  if (!succeeded) throw NumericalError("a precision matrix is not positive definite");
}

// True with probability exp(−cost). The first bound spares the exponential most of the time.
bool survives(double cost, Rng& rng) {
  const double u = rng.uniform();
  return u < 1 - cost || u < std::exp(-cost);
}

// `peak` is the point of the interval nearest to zero.
double truncated_by_uniform(double lower, double upper, double peak, Rng& rng) {
  while (true) {
    const double x = lower + (upper - lower) * rng.uniform();
    if (survives(0.5 * (x - peak) * (x + peak), rng)) return x;
  }
}

double truncated_by_exponential(double lower, double upper, Rng& rng) {
  const double rate = lower > 1e8 ? lower : 0.5 * (lower + std::sqrt(lower * lower + 4));
  while (true) {
    const double x = lower - std::log(rng.uniform()) / rate;
    if (x <= upper && survives(0.5 * (x - rate) * (x - rate), rng)) return x;
  }
}

// For lower < upper and 0 < upper.
double truncated_upper_side(double lower, double upper, Rng& rng) {
  if (lower < 0 && upper - lower < 2) return truncated_by_uniform(lower, upper, 0, rng);
  if (lower >= 0 && (upper - lower) * (upper + lower) < 2) {
    return truncated_by_uniform(lower, upper, lower, rng);
  }
  if (lower > 0.5) return truncated_by_exponential(lower, upper, rng);
  while (true) {
    const double x = lower < 0 ? rng.normal() : std::abs(rng.normal());
    if (lower <= x && x <= upper) return x;
  }
}

}  // namespace

Matrix standard_normals(Eigen::Index rows, Eigen::Index columns, Rng& rng) {
  Matrix normals(rows, columns);
  rng.fill_normal(normals.data(), normals.size());
  return normals;
}

Matrix inverse_cholesky(const Matrix& precision) {
  const int p = static_cast<int>(precision.rows());
  PaddedMatrix stacked(2 * p, p);
  stacked.view().topRows(p) = precision;
  stacked.view().bottomRows(p).diagonal().setOnes();
  Vector reciprocals(padded(p));
  require_factorised(
      kernels().cholesky(stacked.data(), stacked.stride(), 2 * p, p, reciprocals.data()));
  return stacked.view().bottomRows(p).transpose();
}

Matrix normal_rows(Eigen::Index rows, const Matrix& precision, Rng& rng) {
  const int p = static_cast<int>(precision.rows());
  Factorisation factorisation;
  factorisation.input(p) = precision;
  require_factorised(factorisation.factor());
  Matrix columns = standard_normals(p, rows, rng);
  for (auto column : columns.colwise()) factorisation.back_substitute(column.data());
  return columns.transpose();
}

void NormalSampler::draw(const Matrix& precision, std::span<const int> index, double* linear,
                         Rng& rng) {
  const int size = count(index);
  factor_.reshape(size + 1, size);
  reciprocals_.resize(padded(size));
  require_factorised(kernels().cholesky_of_submatrix(precision.data(), precision.rows(),
                                                     index.data(), linear, size, factor_.data(),
                                                     factor_.stride(), reciprocals_.data()));
  for (int k = 0; k < size; ++k) linear[k] = factor_(size, k) + rng.normal();
  kernels().back_substitute(factor_.data(), factor_.stride(), reciprocals_.data(), size, linear);
}

// The missing part m of √τ y has the precision K_mm and the linear term −K_mo √τ y_o.
void impute(const Gaps& gaps, const Matrix& precision, const Vector& weights,
            Eigen::Ref<Matrix> rows, Rng& rng) {
  NormalSampler sampler;
  Vector row;
  std::vector<double> linear;
  for (const auto& [i, cells] : gaps) {
    const double root = weights.size() > 0 ? std::sqrt(weights[i]) : 1;
    row = root * rows.row(i);
    for (const int j : cells) row[j] = 0;
    linear.clear();
    for (const int j : cells) linear.push_back(-precision.col(j).dot(row));
    sampler.draw(precision, cells, linear.data(), rng);
    for (int a = 0; a < count(cells); ++a) rows(i, cells[a]) = linear[a] / root;
  }
}

double robust_deviation(std::vector<double> values) {
  constexpr double kNormalUpperQuartile = 0.6744897501960817;
  double squares = 0;
  for (double& value : values) {
    squares += value * value;
    value = std::abs(value);
  }
  if (!(squares > 0)) return 1;
  const double median = quantile(values, 0.5);
  return median > 0 ? median / kNormalUpperQuartile : std::sqrt(squares / count(values));
}

Gaps find_gaps(const Matrix& rows) {
  Gaps gaps;
  for (int i = 0; i < rows.rows(); ++i) {
    std::vector<int> cells;
    for (int j = 0; j < rows.cols(); ++j) {
      if (std::isnan(rows(i, j))) cells.push_back(j);
    }
    if (!cells.empty()) gaps.emplace_back(i, std::move(cells));
  }
  return gaps;
}

Vector draw_normal(const Matrix& precision, Vector linear, Rng& rng) {
  std::vector<int> all(linear.size());
  std::iota(all.begin(), all.end(), 0);
  NormalSampler().draw(precision, all, linear.data(), rng);
  return linear;
}

double truncated_normal(double lower, double upper, Rng& rng) {
  if (!(lower < upper)) {
    if (std::isfinite(lower + upper)) return lower;  // Rounding has closed the interval.
    throw NumericalError("a latent value's bounds are not numbers");
  }
  return upper > 0 ? truncated_upper_side(lower, upper, rng)
                   : -truncated_upper_side(-upper, -lower, rng);
}

}  // namespace blockggm
