#pragma once

#include <functional>

#include "core/base/finding.hpp"
#include "core/base/random.hpp"
#include "core/gwishart/gwishart.hpp"

namespace blockggm {

struct LogConstant {
  double value = 0;
  double standard_error = 0;  ///< 0 for a closed form.
};

/// log I_G(b, D): in closed form for a decomposable graph, and otherwise by monte_carlo_constant().
LogConstant log_normalising_constant(const GWishart& distribution, int samples, Rng& rng,
                                     const std::function<void()>& pause = {});

/// log I_G(b, D) by the Monte Carlo method of Atay-Kayis and Massam (2005), for any graph. Its
/// weights degenerate on large graphs, where the standard error approaches 1 and understates.
/// `pause` is called between samples, and may throw to end them.
LogConstant monte_carlo_constant(const GWishart& distribution, int samples, Rng& rng,
                                 const std::function<void()>& pause = {});

/// A warning, if the estimate's standard error is too large to be trusted.
std::optional<Finding> review(const LogConstant& constant);

}  // namespace blockggm
