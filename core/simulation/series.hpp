#pragma once

#include "core/simulation/scenario.hpp"

namespace blockggm {

/// B as [from, to], for noise of these `variances`. In standard deviations of the noise, an arrow
/// to oneself is from 0.2 to 0.5, and another from 0.15 to 0.3 of either sign. The others are then
/// shrunk, if need be, until the series are well inside the stationary ones.
Matrix draw_true_lags(const Scenario& scenario, const Vector& variances, Rng rng);

/// Turns `rows` of noise with this `covariance` into an autoregression, which is stationary from
/// each row whose time is 1. Returns its covariance.
Matrix carry_forward(Matrix& rows, const Matrix& lags, const Matrix& covariance,
                     const Vector& times, Rng rng);

/// band_passed() takes so many rows off each end.
inline constexpr int kFilterReach = 30;
/// `rows` through a windowed sinc filter, which keeps the variance of independent ones.
Matrix band_passed(const Eigen::Ref<const Matrix>& rows, double low, double high);

}  // namespace blockggm
