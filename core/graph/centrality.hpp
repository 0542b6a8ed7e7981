#pragma once

#include <array>
#include <span>

#include "core/graph/graph.hpp"

namespace blockggm {

/// How central a variable j is, where ρ_jk = −K_jk / √(K_jj K_kk) is a partial correlation.
enum Centrality : int {
  kStrength,           ///< Σ_k |ρ_jk|.
  kExpectedInfluence,  ///< Σ_k ρ_jk.
  kBridgeStrength,     ///< Σ |ρ_jk| over the k of other groups.
  kDegree,             ///< The number of its edges.
  kPredictability,  ///< 1 − 1 / (K_jj Σ_jj): the share of its variance that the others explain.
  kCentralities
};
inline constexpr std::array<const char*, kCentralities> kCentralityNames{
    "strength", "expected_influence", "bridge_strength", "degree", "predictability"};

/// A row for each variable, and a column for each Centrality. None depends on the variables' units.
/// `graph` has the entries of K that are not zero, `variances` is the diagonal of Σ = K⁻¹, and
/// `group_of` numbers each variable's group.
Matrix centralities(const Matrix& precision, const Graph& graph, const Vector& variances,
                    std::span<const int> group_of);

/// The same from K alone. Throws NumericalError unless it is positive definite.
Matrix centralities(const Matrix& precision, std::span<const int> group_of);

}  // namespace blockggm
