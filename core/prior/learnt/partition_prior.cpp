#include "core/prior/learnt/partition_prior.hpp"

#include <cmath>

#include "core/base/matrix.hpp"
#include "core/base/special.hpp"

namespace blockggm {
namespace {

// Above 1, so that groups of like sizes are not improbable.
constexpr double kCellShape = 2;

double log_prior_of_cells(int cells) {
  return -std::log(cells * (cells + 1.0));
}

/// Entry t − 1 is log V(t) = log Σ_M P(M) · M! / (M − t)! · Γ(γ M) / Γ(γ M + p).
Vector log_free_weights(int p, int most) {
  Vector terms(most);  // Entry M − 1 is that of M.
  for (int cells = 1; cells <= most; ++cells) {
    terms[cells - 1] = log_prior_of_cells(cells) + log_gamma(kCellShape * cells) -
                       log_gamma(kCellShape * cells + p);
  }
  const Vector logs = Vector::LinSpaced(p, 1, p).array().log();
  Vector weights(most);
  for (int groups = 1; groups <= most; ++groups) {
    auto possible = terms.tail(most - groups + 1);
    possible += logs.head(possible.size());
    const double largest = possible.maxCoeff();
    weights[groups - 1] = largest + std::log((possible.array() - largest).exp().sum());
  }
  return weights;
}

}  // namespace

PartitionPrior::PartitionPrior(GroupLearning learning, int variables, int most)
    : log_join_(variables), log_found_(variables, -HUGE_VAL) {
  const bool is_free = learning == GroupLearning::kFree;
  const Vector weights = is_free ? log_free_weights(variables, most) : Vector();
  for (int k = 1; k < variables; ++k) log_join_[k] = is_free ? std::log(k + kCellShape) : 0;
  for (int k = 1; k < most; ++k) {
    log_found_[k] = is_free ? weights[k] - weights[k - 1] + std::log(kCellShape)
                            : log_prior_of_cells(k + 1) - log_prior_of_cells(k) +
                                  std::log(static_cast<double>(k) / (variables - k));
  }
  log_found_[0] = is_free ? std::log(kCellShape) : 0;
}

}  // namespace blockggm
