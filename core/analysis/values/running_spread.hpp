#pragma once

#include <cmath>
#include <cstdint>

namespace blockggm {

/// The mean and variance of a stream of numbers, by Welford's method. NaN is passed over.
struct RunningSpread {
  std::int64_t size = 0;
  double mean = 0;
  double squares = 0;  ///< About the mean.

  void add(double value) {
    if (std::isnan(value)) return;
    const double step = value - mean;
    mean += step / static_cast<double>(++size);
    squares += step * (value - mean);
  }
  double variance() const { return size > 1 ? squares / static_cast<double>(size - 1) : 0; }
};

}  // namespace blockggm
