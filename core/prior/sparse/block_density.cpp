#include "core/prior/sparse/block_density.hpp"

#include <fmt/format.h>

#include <cmath>

#include "core/base/finding.hpp"
#include "core/base/slice.hpp"
#include "core/base/special.hpp"

namespace blockggm {
namespace {

constexpr double kMeanLogConcentration = 1.5;
constexpr double kDeviationOfLogConcentration = 2;
// Beyond this the differences of log Γ lose their digits. The prior has 10⁻⁶ of its mass there.
constexpr double kLargestLogit = 14.5;

BlockDensity density_at(double logit, double log_concentration) {
  const double concentration = std::exp(log_concentration);
  return {concentration / (1 + std::exp(-logit)), concentration / (1 + std::exp(logit))};
}

double log_likelihood(const BlockDensity& density, const DensityEvidence& evidence) {
  double sum = 0;
  double normaliser = 0;
  int size = 0;
  for (const auto& [edges, blocks] : evidence) {
    const auto [possible, present] = edges;
    if (std::exchange(size, possible) != possible) normaliser = density.log_normaliser(possible);
    sum += blocks * (log_gamma(density.alpha + present) +
                     log_gamma(density.beta + (possible - present)) - normaliser);
  }
  return sum;
}

}  // namespace

double BlockDensity::log_probability(int present, int possible) const {
  if (possible == 1) return 0;
  return log_gamma(alpha + present) + log_gamma(beta + (possible - present)) -
         log_normaliser(possible);
}

double BlockDensity::log_normaliser(int possible) const {
  const double rising = log_gamma(alpha + beta + possible) - log_gamma(alpha + beta);
  const double log_empty = log_gamma(beta + possible) - log_gamma(beta) - rising;
  return rising + log_gamma(alpha) + log_gamma(beta) + std::log(-std::expm1(log_empty));
}

double BlockDensity::log_odds(int others, int possible) const {
  return std::log((alpha + others) / (beta + (possible - 1 - others)));
}

void validate(const BlockDensity& density) {
  const auto is_in_range = [](double shape) { return shape >= 1e-6 && shape <= 1e6; };
  if (is_in_range(density.alpha) && is_in_range(density.beta)) return;
  throw Refusal(
      "bad-setting",
      fmt::format(
          "the Beta prior of a block's density needs shapes from 1e-6 to 1e6, not {} and {}",
          density.alpha, density.beta));
}

BlockDensity redraw_density(const BlockDensity& density, const DensityEvidence& evidence,
                            Rng& rng) {
  const auto log_posterior = [&](double logit, double log_concentration) {
    if (std::abs(logit) > kLargestLogit) return -HUGE_VAL;
    const double z = (log_concentration - kMeanLogConcentration) / kDeviationOfLogConcentration;
    const double value = log_likelihood(density_at(logit, log_concentration), evidence) -
                         2 * std::log(std::cosh(logit / 2)) - z * z / 2;
    return std::isfinite(value) ? value : -HUGE_VAL;
  };
  double logit = std::log(density.alpha / density.beta);
  double size = std::log(density.alpha + density.beta);
  logit = slice_step(
      logit, [&](double x) { return log_posterior(x, size); }, rng);
  size = slice_step(
      size, [&](double x) { return log_posterior(logit, x); }, rng);
  return density_at(logit, size);
}

}  // namespace blockggm
