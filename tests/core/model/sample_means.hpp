#pragma once

#include <gtest/gtest.h>

#include <cmath>
#include <limits>
#include <vector>

#include "core/base/matrix.hpp"

namespace blockggm::test {

inline constexpr double kMissing = std::numeric_limits<double>::quiet_NaN();

/// The mean of each entry of `sample(0)`, ..., `sample(size − 1)`, independent vectors, over its
/// standard error.
template <class Sample>
std::vector<double> z_scores(int size, Sample sample) {
  std::vector<double> sums;
  std::vector<double> squares;
  for (int draw = 0; draw < size; ++draw) {
    const std::vector<double> values = sample(draw);
    sums.resize(values.size());
    squares.resize(values.size());
    for (int k = 0; k < count(values); ++k) {
      sums[k] += values[k];
      squares[k] += values[k] * values[k];
    }
  }
  for (int k = 0; k < count(sums); ++k) sums[k] /= std::sqrt(squares[k] - sums[k] * sums[k] / size);
  return sums;
}

/// Expects each of those means to be zero within four standard errors.
template <class Sample>
void expect_zero_means(int size, Sample sample) {
  const std::vector<double> scores = z_scores(size, sample);
  for (int k = 0; k < count(scores); ++k) EXPECT_LT(std::abs(scores[k]), 4) << "statistic " << k;
}

inline std::vector<double> differences(std::vector<double> left, const std::vector<double>& right) {
  for (int k = 0; k < count(left); ++k) left[k] -= right[k];
  return left;
}

}  // namespace blockggm::test
