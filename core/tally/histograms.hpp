#pragma once

#include <cstdint>
#include <vector>

#include "core/base/archive.hpp"
#include "core/tally/distributions.hpp"

namespace blockggm {

/// The means and quantiles of many weighted series, in fixed memory. Each series has 64 bins, whose
/// width is the least power of two that lets them cover its values, so that any two can be merged.
/// Zeros are counted apart, for a series may be zero with a positive probability. Values must be
/// under 10⁹ in magnitude.
class Histograms final : public Distributions {
 public:
  explicit Histograms(int series = 0);

  /// One value of each series, in the order in which `values` is stored.
  void add(const Matrix& values, double weight);
  void merge(const Histograms& other);

  Vector means() const override {
    return Eigen::Map<const Vector>(sums_.data(), count(sums_)) / weight_;
  }
  /// Interpolated within its bin. In a series of whole numbers, its floor is the quantile.
  double quantile(int series, double level) const;
  Vector quantiles(double level) const override {
    return each(count(sums_), [&](int series) { return quantile(series, level); });
  }
  Vector shares_above(double bound) const override;

  void transfer(Archive& archive);

 private:
  static constexpr int kBins = 64;

  /// Counts `weight` in the series' bin that holds [`bin`, `bin` + 1) · 2^`exponent`.
  void add_to_bin(int series, std::int64_t bin, int exponent, double weight);
  /// Moves and widens the series' bins until they hold that too.
  void cover(int series, std::int64_t bin, int exponent);

  double weight_ = 0;
  // By series.
  std::vector<double> sums_;
  std::vector<double> zeros_;
  std::vector<int> exponents_;
  std::vector<std::int64_t> firsts_;  // The first bin starts at this multiple of the width.
  std::vector<double> bins_;
};

}  // namespace blockggm
