#pragma once

#include <cmath>

namespace blockggm {

/// log Γ(x) for x > 0. Unlike std::lgamma it writes no global, so threads may call it.
inline double log_gamma(double x) {
  int sign = 0;
  return lgamma_r(x, &sign);
}

/// Φ⁻¹(`level`).
double normal_quantile(double level);

}  // namespace blockggm
