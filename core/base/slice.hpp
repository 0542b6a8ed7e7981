#pragma once

#include <cmath>

#include "core/base/random.hpp"

namespace blockggm {

/// A step of slice sampling (Neal 2003), by shrinkage from an interval of fixed `width`.
template <class LogDensity>
double slice_step(double start, LogDensity log_density, Rng& rng, double width = 6) {
  const double level = log_density(start) + std::log(rng.uniform());
  double low = start - width * rng.uniform();
  double high = low + width;
  while (high - low > 1e-12) {
    const double value = low + (high - low) * rng.uniform();
    if (log_density(value) > level) return value;
    (value < start ? low : high) = value;
  }
  return start;
}

}  // namespace blockggm
