#include "core/rows/scatter.hpp"

#include <fmt/format.h>

#include <cmath>

#include "core/base/finding.hpp"
#include "core/base/linear_algebra.hpp"

namespace blockggm {
namespace {

constexpr double kUnexplainedShare = 1e-8;

/// An earlier column of which `column` is a multiple, or −1.
int earlier_multiple(const Matrix& correlation, int column) {
  for (int i = 0; i < column; ++i) {
    if (1 - correlation(i, column) * correlation(i, column) < kUnexplainedShare) return i;
  }
  return -1;
}

/// A set of linearly independent columns, with the Cholesky factor of their correlations.
class IndependentColumns {
 public:
  IndependentColumns(const Matrix& correlation, int capacity)
      : correlation_(&correlation), upper_(capacity, capacity) {}

  bool is_full() const { return count(members_) == upper_.cols(); }

  /// Adds `column` and returns nothing, or returns the members that explain it.
  std::vector<int> add(int column) {
    const int size = count(members_);
    const auto factor = upper_.topLeftCorner(size, size);
    Vector weights = correlation_->col(column)(members_);
    for (int k = 0; k < size; ++k) {
      weights[k] = (weights[k] - factor.col(k).head(k).dot(weights.head(k))) / factor(k, k);
    }
    const double unexplained = 1 - weights.squaredNorm();
    if (unexplained >= kUnexplainedShare) {
      upper_.col(size).head(size) = weights;
      upper_(size, size) = std::sqrt(unexplained);
      members_.push_back(column);
      return {};
    }
    std::vector<int> sources;
    for (int k = size - 1; k >= 0; --k) {
      const double coefficient = weights[k] / factor(k, k);
      weights.head(k) -= coefficient * factor.col(k).head(k);
      if (std::abs(coefficient) > 1e-3) sources.insert(sources.begin(), members_[k]);
    }
    return sources;
  }

 private:
  const Matrix* correlation_;
  Matrix upper_;
  std::vector<int> members_;
};

bool is_positive_definite_with(Matrix correlation, double added_to_diagonal) {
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

std::vector<Dependence> find_dependences(const Scatter& data, int most) {
  const auto p = static_cast<int>(data.scatter.rows());
  if (data.degrees < 2) return {};
  const Matrix correlation = to_correlation(data.scatter);
  if (data.degrees >= p && is_positive_definite_with(correlation, -kUnexplainedShare)) return {};
  std::vector<Dependence> found;
  IndependentColumns independent(correlation, static_cast<int>(std::min<double>(p, data.degrees)));
  for (int j = 0; j < p && count(found) < most; ++j) {
    std::vector<int> sources;
    if (const int original = earlier_multiple(correlation, j); original >= 0) {
      sources = {original};
    } else if (!independent.is_full()) {
      sources = independent.add(j);
    }
    if (!sources.empty()) found.push_back({j, std::move(sources)});
  }
  return found;
}

}  // namespace blockggm
