#pragma once

#include "core/model/factors/loadings.hpp"

namespace blockggm {

/// The prior of the number of factors: Poisson with the mean `expected`, up to `most`.
struct CountPrior {
  double expected;
  int most;
};

/// Tries a few times to add a factor to `loadings` or to remove one, given K and with the factors
/// integrated out. A new factor grows from nothing along a short Hamiltonian path, on which it
/// turns toward what the others leave unexplained. docs/methods/factors.md has the details.
void change_number(const FactorRows& data, const Matrix& precision, const LoadingPrior& prior,
                   const CountPrior& number, Matrix& loadings, Rng& rng);

}  // namespace blockggm
