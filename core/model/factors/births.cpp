#include "core/model/factors/births.hpp"

#include <algorithm>
#include <cmath>

#include "core/gwishart/precision.hpp"
#include "core/kernel/dense.hpp"
#include "core/kernel/products.hpp"
#include "core/rows/normal.hpp"

// With K = L Lᵀ, all is in the coordinates in which the noise is white: a factor's loadings are
// x = Lᵀ λ ~ Normal(0, I / ρ), and the rows have the scatter matrix S = Lᵀ U L.

namespace blockggm {
namespace {

// These decide only the speed of mixing.
constexpr int kTries = 4;
constexpr double kStepsPerLength = 6;
constexpr double kMostSteps = 64;
constexpr double kStep = 0.7;
constexpr double kKept = 0.5;    // Of the momentum, after a step.
constexpr double kCentre = 0.8;  // Of the proposed strengths, over √(p / n).
constexpr double kSpread = 0.5;  // Of their logs.

/// What one more factor adds to the log likelihood. With M = (I + X Xᵀ)⁻¹ for the others, and
/// t = xᵀ M x, that is (xᵀ M S M x / (1 + t) − n log(1 + t)) / 2.
class FurtherFactor {
 public:
  /// The `others` are columns.
  FurtherFactor(const Matrix& scatter, double rows, const Matrix& others)
      : scatter_(&scatter), rows_(rows), spanned_(others) {
    if (others.cols() == 0) return;
    const Matrix unit = Matrix::Identity(others.cols(), others.cols());
    spanned_ = multiply(others, inverse_cholesky(unit + scatter_of(others)).transpose());
  }

  /// Also sets slope().
  double gain(const Vector& x) {
    left_ = x;
    discount(left_);
    slope_.setZero(x.size());
    add_product(slope_, *scatter_, left_);
    const double total = 1 + x.dot(left_);
    const double squares = left_.dot(slope_) / total;
    discount(slope_);
    slope_ = (slope_ - (rows_ + squares) * left_) / total;
    return (squares - rows_ * std::log(total)) / 2;
  }
  const Vector& slope() const { return slope_; }

 private:
  /// x ← M x.
  void discount(Vector& x) {
    along_.resize(spanned_.cols());
    for (int h = 0; h < count(along_); ++h) along_[h] = spanned_.col(h).dot(x);
    add_product(x, spanned_, along_, -1);
  }

  const Matrix* scatter_;
  double rows_;
  Matrix spanned_;  // M is I less this times its transpose.
  Vector left_, slope_, along_;
};

class Births {
 public:
  Births(Matrix scatter, double rows, const LoadingPrior& prior, Matrix whitened, Rng& rng)
      : scatter_(std::move(scatter)),
        rows_(rows),
        prior_(prior),
        faintest_(kCentre * std::sqrt(prior.variables / (rows + 1))),
        factors_(std::move(whitened)) {
    for (const auto& x : factors_.colwise())
      strengths_.push_back(prior.variables / prior.draw_ridge(x.squaredNorm(), rng));
  }

  const Matrix& factors() const { return factors_; }

  void try_to_add(double expected, Rng& rng) {
    const double u = rng.uniform();
    const double strength = faintest_ * std::pow(u / (1 - u), kSpread);
    Vector x = standard_normals(factors_.rows(), 1, rng);
    FurtherFactor further(scatter_, rows_, factors_);
    const double log_ratio = walk(further, strength, true, x, rng) +
                             log_odds(strength, expected, frailty() + frailty(strength));
    if (!(std::log(rng.uniform()) < log_ratio)) return;
    // The order of the factors is to stay random.
    const int last = count(strengths_);
    const int place = rng.below(last + 1);
    factors_.conservativeResize(Eigen::NoChange, last + 1);
    factors_.col(last) = x * std::sqrt(strength / prior_.variables);
    strengths_.push_back(strength);
    std::swap(strengths_[place], strengths_[last]);
    if (place < last) factors_.col(place).swap(factors_.col(last));
  }

  void try_to_remove(double expected, Rng& rng) {
    const double total = frailty();
    int leaving = 0;
    for (double rest = rng.uniform() * total; leaving + 1 < count(strengths_); ++leaving) {
      if ((rest -= frailty(strengths_[leaving])) < 0) break;
    }
    const double strength = strengths_[leaving];
    std::vector<int> staying = counting(count(strengths_));
    std::erase(staying, leaving);
    Matrix others = factors_(Eigen::seqN(0, factors_.rows()), staying);
    Vector x = factors_.col(leaving) * std::sqrt(prior_.variables / strength);
    FurtherFactor further(scatter_, rows_, others);
    const double log_ratio =
        walk(further, strength, false, x, rng) - log_odds(strength, expected, total);
    if (!(std::log(rng.uniform()) < log_ratio)) return;
    factors_ = std::move(others);
    strengths_ = picked(strengths_, staying);
  }

 private:
  /// A factor is picked for removal in proportion to this.
  double frailty(double strength) const { return 1 / (1 + std::pow(strength / faintest_, 3)); }
  double frailty() const {
    double total = 0;
    for (const double strength : strengths_) total += frailty(strength);
    return total;
  }

  /// The ratio for an addition, but for its path. The log of a proposed strength is logistic.
  double log_odds(double strength, double expected, double total_frailty) const {
    const double scaled_ridge = prior_.rate * prior_.variables / strength;
    const double z = std::abs(std::log(strength / faintest_)) / kSpread;
    const double proposal = -z - 2 * std::log1p(std::exp(-z)) - std::log(kSpread);
    return std::log(expected * scaled_ridge * frailty(strength) / total_frailty) - scaled_ridge -
           proposal;
  }

  /// Moves `unit` = x √ρ while 1/ρ grows evenly from 0, or else shrinks to it, and returns the log
  /// of the path's weight. Each step keeps volume, but for a partial redraw of the momentum, which
  /// keeps its law. So the weight is the energy that is lost in all but those redraws.
  double walk(FurtherFactor& further, double strength, bool grows, Vector& unit, Rng& rng) const {
    const double length = std::sqrt(rows_) * strength / (1 + strength);
    const int steps = static_cast<int>(std::min(1 + kStepsPerLength * length, kMostSteps));
    const double variance = strength / prior_.variables;
    double log_weight = grows ? 0 : -further.gain(std::sqrt(variance) * unit);
    Vector momentum = standard_normals(unit.size(), 1, rng);
    Vector spare(unit.size());
    for (int k = 0; k < steps; ++k) {
      const double share = ((grows ? k : steps - 1 - k) + 0.5) / steps;
      const double deviation = std::sqrt(share * variance);
      const double time = kStep / std::sqrt(1 + rows_ * share * variance / (1 + share * strength));
      // Under the prior alone the motion is a rotation, which keeps the energy.
      const auto turn = [&, c = std::cos(time / 2), s = std::sin(time / 2)] {
        spare = c * unit + s * momentum;
        momentum = c * momentum - s * unit;
        unit.swap(spare);
      };
      turn();
      further.gain(spare = deviation * unit);
      log_weight += momentum.squaredNorm() / 2;
      momentum += time * deviation * further.slope();
      log_weight -= momentum.squaredNorm() / 2;
      turn();
      rng.fill_normal(spare.data(), spare.size());
      momentum = kKept * momentum + std::sqrt(1 - kKept * kKept) * spare;
    }
    return log_weight + (grows ? further.gain(std::sqrt(variance) * unit) : 0);
  }

  Matrix scatter_;
  double rows_;
  LoadingPrior prior_;
  double faintest_;                // About the least strength that so many rows can show.
  Matrix factors_;                 // x, a column for each.
  std::vector<double> strengths_;  // p / ρ.
};

}  // namespace

void change_number(const FactorRows& data, const Matrix& precision, const LoadingPrior& prior,
                   const CountPrior& number, Matrix& loadings, Rng& rng) {
  Factorisation factorisation;
  factorisation.input(static_cast<int>(precision.rows())) = precision;
  if (!factorisation.factor()) fail_precision();
  const Matrix root = factorisation.lower().view().triangularView<Eigen::Lower>();
  Births births(scatter_of(multiply(data.rows, root)), data.size, prior,
                multiply(loadings, root).transpose(), rng);
  for (int k = 0; k < kTries; ++k) {
    const auto size = births.factors().cols();
    if (rng.bernoulli(0.5)) {
      if (size < number.most) births.try_to_add(number.expected, rng);
    } else if (size > 0) {
      births.try_to_remove(number.expected, rng);
    }
  }
  Matrix columns = births.factors();
  for (auto column : columns.colwise()) factorisation.back_substitute(column.data());
  loadings = columns.transpose();
}

}  // namespace blockggm
