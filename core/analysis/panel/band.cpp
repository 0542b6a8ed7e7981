#include "core/analysis/panel/band.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numbers>

#include "core/base/numbers.hpp"
#include "core/base/words.hpp"
#include "core/kernel/products.hpp"
#include "core/posterior/diagnostics.hpp"
#include "core/rows/spectrum.hpp"

namespace blockggm {
namespace {

constexpr int kShortestRun = 8;
constexpr int kLongestRun = 1024;  // Longer ones are cut, so that the cost is linear.
// Shares of the typical power, below which a frequency is outside the band. What leaks out of a
// band is nearly of rank one, so it must not be brought up to the rest.
constexpr double kFaintIfFound = 0.1;
constexpr double kFaintIfGiven = 0.02;

/// The orthonormal cosine and sine of each frequency k / `length` between 0 and ½, as rows.
Matrix fourier_basis(int length) {
  const Eigen::ArrayXd angles =
      Eigen::ArrayXd::LinSpaced(length, 0, length - 1) * 2 * std::numbers::pi / length;
  const Eigen::ArrayXd cosines = std::sqrt(2.0 / length) * angles.cos();
  const Eigen::ArrayXd sines = std::sqrt(2.0 / length) * angles.sin();
  Matrix basis(2 * ((length - 1) / 2), length);
  for (int t = 0; t < length; ++t) {
    for (int k = 1; 2 * k < length; ++k) {
      basis(2 * k - 2, t) = cosines[k * t % length];
      basis(2 * k - 1, t) = sines[k * t % length];
    }
  }
  return basis;
}

/// At each frequency, the mean square of the coefficients, once each column has the same total.
Vector pooled_power(const Matrix& coefficients) {
  const Vector totals = coefficients.colwise().squaredNorm();
  const Vector shares =
      multiply(coefficients.cwiseAbs2(), (totals.array() > 0).select(totals.cwiseInverse(), 0));
  return shares.reshaped(2, shares.size() / 2).colwise().sum();
}

/// A running mean that takes in a hundred coefficients or more, and at least three frequencies.
Vector smoothed_power(const Vector& power, Eigen::Index columns) {
  const Eigen::Index reach = std::max<Eigen::Index>(25 / columns, 1);
  Vector smooth(power.size());
  for (Eigen::Index k = 0; k < power.size(); ++k) {
    const Eigen::Index first = std::max<Eigen::Index>(k - reach, 0);
    smooth[k] = power.segment(first, std::min(k + reach + 1, power.size()) - first).mean();
  }
  return smooth;
}

/// The level at which most of the power lies.
double typical_power(const Vector& power) {
  return power.squaredNorm() / power.sum();
}

/// The numbers, from 0, of the frequencies of a run that are in `band` and have power.
std::vector<int> frequencies_with_power(const Band& band, const Vector& power, int length,
                                        Eigen::Index columns, int& faint) {
  const Vector smooth = smoothed_power(power, columns);
  const double least = (band.is_found ? kFaintIfFound : kFaintIfGiven) * typical_power(smooth);
  std::vector<int> kept = counting(power.size());
  std::erase_if(kept, [&](int k) {
    return k + 1 < band.low * length - 1e-9 || k + 1 > band.high * length + 1e-9;
  });
  faint += count(kept);
  std::erase_if(kept, [&](int k) { return !(smooth[k] >= least); });
  while (!kept.empty() && power[kept.back()] < least) kept.pop_back();
  kept.erase(kept.begin(), std::ranges::find_if(kept, [&](int k) { return power[k] >= least; }));
  faint -= count(kept);
  return kept;
}

/// Regressing signals out of a run projects its rows, which leaves as many independent ones as
/// their rank. That shows only if there are at least as many `columns` of series as rows.
void keep_independent_rows(Matrix& rows, Eigen::Index columns) {
  const auto size = static_cast<int>(rows.rows());
  if (size > columns) return;
  const Vector norms = rows.leftCols(columns).colwise().norm();
  const Vector units = (norms.array() > 0).select(norms.cwiseInverse(), 0);
  const Spectrum spectrum =
      leading_axes(scatter_of(units.asDiagonal() * rows.leftCols(columns).transpose()), size);
  const auto rank = (spectrum.values.array() > 1e-3 * spectrum.values[size / 4]).count();
  if (rank == size) return;
  // This basis of their span does not depend on the series' variances along it.
  const Matrix projection = scatter_of(spectrum.axes.leftCols(rank).transpose());
  rows = multiply(rows_with_scatter(projection, static_cast<double>(rank)), rows);
}

/// The first row and the length of each.
std::vector<std::pair<int, int>> runs_to_transform(const std::vector<Moment>& moments) {
  std::vector<std::pair<int, int>> runs;
  for (int first = 0, end = 1; first < count(moments); first = end++) {
    while (end < count(moments) && moments[end].follows) ++end;
    if (end - first < kShortestRun) continue;
    for (int left = (end - first - 1) / kLongestRun + 1; left > 0; --left)
      first += runs.emplace_back(first, (end - first) / left).second;
  }
  return runs;
}

}  // namespace

std::optional<Band> band_in(const std::string& text) {
  if (text == "auto") return Band{.is_found = true};
  const std::size_t comma = text.find(',');
  if (comma == std::string::npos) return std::nullopt;
  const auto low = unsigned_number<double>(text.substr(0, comma));
  const auto high = unsigned_number<double>(text.substr(comma + 1));
  if (!low || !high || *low >= *high || *high > 0.5) return std::nullopt;
  return Band{*low, *high};
}

void equalise_subjects(Matrix& series, const Timeline& timeline,
                       const std::vector<std::string>& variables, bool scales) {
  const std::vector<Moment>& moments = timeline.moments;
  Vector pooled = Vector::Zero(series.cols());
  for (int first = 0, end = 0; first < count(moments); first = end) {
    while (end < count(moments) && moments[end].subject == moments[first].subject) ++end;
    for (int j = 0; end - first >= kShortestRun && j < series.cols(); ++j) {
      auto cells = series.col(j).segment(first, end - first);
      if (cells.minCoeff() == cells.maxCoeff()) {
        throw Refusal(
            "constant-within",
            fmt::format("column {} is constant in the subject {}", in_quotes(variables[j]),
                        in_quotes(timeline.subjects[moments[first].subject])),
            "leave it out with `drop`, or take that subject out of the table", {variables[j]});
      }
      cells.array() -= cells.mean();
      pooled[j] += cells.squaredNorm() / count(moments);
      if (scales) cells *= std::sqrt(end - first) / cells.norm();
    }
  }
  if (scales) series *= pooled.cwiseSqrt().asDiagonal();
}

// A run's rows together keep the power that its series have, so K stays in the data's units.
BandRows rows_in_band(const Band& band, const Matrix& series, const Matrix& regressors,
                      const std::vector<Moment>& moments) {
  const auto p = series.cols();
  Matrix whole(series.rows(), p + regressors.cols());
  whole << series, regressors;
  Matrix found(whole.rows(), whole.cols());
  Eigen::Index size = 0;
  BandRows result{.rows{}, .regressors{}, .low = 0.5};
  Matrix basis;
  for (const auto& [first, length] : runs_to_transform(moments)) {
    if (basis.cols() != length) basis = fourier_basis(length);
    const Matrix coefficients = multiply(basis, whole.middleRows(first, length));
    const Vector power = pooled_power(coefficients.leftCols(p));
    const std::vector<int> kept = frequencies_with_power(band, power, length, p, result.faint);
    if (kept.empty()) continue;
    const Vector inside = power(kept);
    const Vector factors = (inside.mean() * smoothed_power(inside, p).cwiseInverse()).cwiseSqrt();
    Matrix own(2 * count(kept), whole.cols());
    for (int k = 0; k < count(kept); ++k)
      own.middleRows(2 * k, 2) = factors[k] * coefficients.middleRows(2 * kept[k], 2);
    keep_independent_rows(own, p);
    found.middleRows(size, own.rows()) = std::sqrt(static_cast<double>(own.rows()) / length) * own;
    size += own.rows();
    ++result.runs;
    result.low = std::min(result.low, (kept.front() + 1.0) / length);
    result.high = std::max(result.high, (kept.back() + 1.0) / length);
  }
  result.rows = found.topLeftCorner(size, p);
  result.regressors = found.topRightCorner(size, regressors.cols());
  return result;
}

// Differences level the spectrum of series that only wander, and leave that of filtered ones empty.
// The median over stretches passes over a jump from one series to the next.
bool looks_filtered(const Matrix& rows) {
  constexpr int kLength = 64;
  const auto stretches = (rows.rows() - 1) / kLength;
  if (stretches < 1) return false;
  const Eigen::ArrayXd taper =
      (Eigen::ArrayXd::LinSpaced(kLength, 0.5, kLength - 0.5) * std::numbers::pi / kLength).sin();
  const Matrix basis = fourier_basis(kLength) * taper.square().matrix().asDiagonal();
  Matrix powers(stretches, basis.rows() / 2);
  for (int k = 0; k < stretches; ++k) {
    Matrix steps =
        rows.middleRows(k * kLength + 1, kLength) - rows.middleRows(k * kLength, kLength);
    steps = steps.array().isNaN().select(0, steps);
    steps.rowwise() -= steps.colwise().mean().eval();
    powers.row(k) = pooled_power(multiply(basis, steps));
  }
  Vector power(powers.cols());
  for (int k = 0; k < power.size(); ++k)
    power[k] = quantile({powers.col(k).begin(), powers.col(k).end()}, 0.5);
  // A single cycle, as of the seasons, fills three frequencies under this taper.
  const double typical = typical_power(power);
  return (power.array() > 0.1 * typical).count() >= 4 &&
         (power.tail(8).array() < 0.02 * typical).all();
}

}  // namespace blockggm
