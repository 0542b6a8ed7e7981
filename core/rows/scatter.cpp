#include "core/rows/scatter.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "core/base/finding.hpp"
#include "core/base/linear_algebra.hpp"

namespace blockggm {
namespace {

constexpr double kUnexplainedShare = 1e-8;
constexpr double kMostRoundedShare = 0.02;

/// An earlier column of which `column` is a multiple, or −1.
int earlier_multiple(const Matrix& correlation, int column) {
  for (int i = 0; i < column; ++i) {
    if (1 - correlation(i, column) * correlation(i, column) < kUnexplainedShare) return i;
  }
  return -1;
}

/// Σ coefficient × column = 0, over standardised columns.
using LinearRelation = std::vector<std::pair<int, double>>;

/// Puts last the term that is the sum of the others, and varies more than any of them.
void put_total_last(LinearRelation& terms) {
  const auto largest =
      std::ranges::max_element(terms, {}, [](const auto& term) { return std::abs(term.second); });
  const auto is_alike = [&](const auto& term) { return term.second * largest->second > 0; };
  if (terms.size() > 2 && std::ranges::count_if(terms, is_alike) == 1)
    std::rotate(largest, largest + 1, terms.end());
}

/// A set of linearly independent columns, with the Cholesky factor of their correlations.
class IndependentColumns {
 public:
  /// `allowance` is the share of each column's variance that rounding may leave unexplained.
  IndependentColumns(const Matrix& correlation, double degrees, Vector allowance)
      : correlation_(&correlation), degrees_(degrees), allowance_(std::move(allowance)) {
    const auto capacity = static_cast<int>(std::min(degrees, 1.0 * count(allowance_)));
    upper_.resize(capacity, capacity);
  }

  bool is_full() const { return count(members_) == upper_.cols(); }

  /// Adds `column`, unless the members explain it.
  std::optional<Dependence> add(int column) {
    const int size = count(members_);
    Vector weights = correlation_->col(column)(members_);
    for (int k = 0; k < size; ++k)
      weights[k] = (weights[k] - upper_.col(k).head(k).dot(weights.head(k))) / upper_(k, k);
    const double unexplained = 1 - weights.squaredNorm();
    if (auto dependence = explain(column, weights, unexplained)) return dependence;
    upper_.col(size).head(size) = weights;
    upper_(size, size) = std::sqrt(unexplained);
    members_.push_back(column);
    return std::nullopt;
  }

 private:
  std::optional<Dependence> explain(int column, Vector weights, double unexplained) const {
    constexpr int kFewestDegrees = 10;
    const bool is_exact = unexplained < kUnexplainedShare;
    const double degrees_left = degrees_ - count(members_);
    const double residual = is_exact ? 0 : unexplained * degrees_ / degrees_left;
    if (!is_exact && (degrees_left < kFewestDegrees || residual > kMostRoundedShare))
      return std::nullopt;
    LinearRelation terms{{column, -1}};
    double allowed = allowance_[column];
    for (int k = count(members_) - 1; k >= 0; --k) {
      const double coefficient = weights[k] / upper_(k, k);
      weights.head(k) -= coefficient * upper_.col(k).head(k);
      const double error = std::sqrt(residual / degrees_) / upper_(k, k);
      if (std::abs(coefficient) <= std::max(1e-3, 5 * error)) continue;
      terms.emplace(terms.begin(), members_[k], coefficient);
      allowed += coefficient * coefficient * allowance_[members_[k]];
    }
    if (!is_exact && (residual > allowed || terms.size() < 2)) return std::nullopt;
    put_total_last(terms);
    Dependence dependence{terms.back().first, {}, is_exact};
    terms.pop_back();
    for (const auto& term : terms) dependence.sources.push_back(term.first);
    return dependence;
  }

  const Matrix* correlation_;
  double degrees_;
  Vector allowance_;
  Matrix upper_;
  std::vector<int> members_;
};

bool is_positive_definite_with(Matrix correlation, const auto& added_to_diagonal) {
  correlation.diagonal().array() += added_to_diagonal;
  return is_positive_definite(correlation);
}

}  // namespace

Matrix to_correlation(const Matrix& scatter) {
  const Vector factor =
      scatter.diagonal().unaryExpr([](double u) { return u > 0 ? 1 / std::sqrt(u) : 0.0; });
  Matrix correlation = Matrix::Identity(scatter.rows(), scatter.cols());
  for (int j = 0; j < scatter.cols(); ++j) {
    for (int i = 0; i < j; ++i) {
      correlation(i, j) = correlation(j, i) = scatter(i, j) * factor[i] * factor[j];
    }
  }
  return correlation;
}

void validate_variances(const Scatter& data, const std::vector<std::string>& variables) {
  if (data.degrees == 0) {
    if ((data.scatter.array() == 0).all()) return;
    throw Refusal("bad-matrix", "with no observations the scatter matrix must be zero");
  }
  for (int j = 0; j < data.scatter.cols(); ++j) {
    const double sum = data.scatter(j, j);
    const char* fault = nullptr;
    if (!(sum < 1e290) || (sum > 0 && sum < 1e-290)) {
      fault = "is too large or too small to square; change its unit";
    } else if (sum <= 0) {
      fault = sum < 0 ? "has a negative variance" : "has no variance: it is constant";
    }
    if (fault != nullptr)
      throw Refusal("bad-variance", fmt::format("column '{}' {}", variables[j], fault), "",
                    {variables[j]});
  }
  if (!data.scatter.allFinite()) throw Refusal("bad-matrix", "the scatter matrix is not finite");
}

void validate_semidefinite(const Matrix& scatter, const std::vector<std::string>& variables) {
  const double rounding = 1e-5 * std::sqrt(static_cast<double>(scatter.rows()));
  const Matrix correlation = to_correlation(scatter);
  Eigen::Index i = 0;
  Eigen::Index j = 0;
  if (correlation.cwiseAbs().maxCoeff(&i, &j) > 1 + rounding) {
    throw Refusal("indefinite-matrix", fmt::format("the matrix is not positive semi-definite: it "
                                                   "gives '{}' and '{}' a correlation of {:.6g}",
                                                   variables[std::min(i, j)],
                                                   variables[std::max(i, j)], correlation(i, j)));
  }
  if (!is_positive_definite_with(correlation, rounding)) {
    throw Refusal(
        "indefinite-matrix",
        "the matrix is not positive semi-definite, so no data can have given it; rounding, or "
        "entries computed from different rows, can cause this");
  }
}

Vector standardise(Scatter& data) {
  if (data.degrees == 0) return Vector::Ones(data.scatter.rows());
  Vector scale = (data.scatter.diagonal() / data.degrees).cwiseSqrt();
  scale = (scale.array() > 0).select(scale, 1);
  data.scatter = data.degrees * to_correlation(data.scatter);
  return scale;
}

std::vector<Dependence> find_dependences(const Scatter& data, int most, const Vector& rounding) {
  const auto p = static_cast<int>(data.scatter.rows());
  if (data.degrees < 2) return {};
  const Matrix correlation = to_correlation(data.scatter);
  Vector allowance = Vector::Zero(p);
  for (int j = 0; j < rounding.size(); ++j)
    allowance[j] =
        std::fmin(2 * rounding[j] * data.degrees / data.scatter(j, j), kMostRoundedShare);
  if (data.degrees >= p &&
      is_positive_definite_with(correlation, -kUnexplainedShare - allowance.array()))
    return {};
  std::vector<Dependence> found;
  IndependentColumns independent(correlation, data.degrees, std::move(allowance));
  bool is_spent = false;
  for (int j = 0; j < p && count(found) < most; ++j) {
    if (const int original = earlier_multiple(correlation, j); original >= 0) {
      found.push_back({j, {original}});
    } else if (auto dependence =
                   is_spent || independent.is_full() ? std::nullopt : independent.add(j)) {
      // A few repeated or filtered rows only make a wide table run out of rank sooner.
      is_spent = p > data.degrees && count(dependence->sources) > std::max(10.0, data.degrees / 2);
      if (!is_spent) found.push_back(*std::move(dependence));
    }
  }
  return found;
}

}  // namespace blockggm
