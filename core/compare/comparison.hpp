#pragma once

#include <array>

#include "core/compare/population.hpp"

namespace blockggm {

inline constexpr double kDefaultFalseDiscoveryRate = 0.05;

/// The posterior probability of each edge, or of each block, in the populations A and B.
struct PresenceContrast {
  std::array<Matrix, 2> probability;

  /// That it is in the graph of A (0) or B (1), and not in the other.
  Matrix only_in(int population) const {
    return probability.at(population).array() * (1 - probability.at(1 - population).array());
  }
};

/// Posterior means in A and B, with the central 95% interval of B less A.
struct ValueContrast {
  std::array<Matrix, 2> mean;
  Matrix lower;
  Matrix upper;

  Matrix difference() const { return mean[1] - mean[0]; }
  bool excludes_zero(int i, int j) const { return lower(i, j) > 0 || upper(i, j) < 0; }
};

/// Which of a family of things differ between the populations.
struct Discoveries {
  Matrix q_value;  ///< From the data's own correlations. NaN where there is no test.
  Matrix differs;  ///< 1 where that is within the rate and an interval of the posterior agrees.
};

/// Two fits side by side, in the order of the first's variables. docs/methods/compare.md has the
/// method.
struct Comparison {
  std::array<std::string, 2> names;
  std::array<double, 2> degrees{};  ///< Of the data. NaN where they are unknown.
  std::vector<std::string> variables;
  Partition groups;

  PresenceContrast edges;             ///< p×p.
  PresenceContrast blocks;            ///< M×M.
  ValueContrast partial_correlation;  ///< p×p.
  /// M×M, as link_tally() measures them. Empty without groups, and in a result before format 4.
  ValueContrast link_information;
  ValueContrast link_correlation;
  ValueContrast strength;  ///< p×1.

  double false_discovery_rate = kDefaultFalseDiscoveryRate;  ///< Within each of the three families.
  double inflation = 1;                                      ///< As PairTests has it.
  Discoveries edge_tests;
  Discoveries block_tests;
  Discoveries strength_tests;

  bool converged = false;  ///< Whether both fits have.
  Findings findings;
};

/// Throws Refusal as match_populations() does, or unless 0 < `false_discovery_rate` < 1. `tick` is
/// called often, and may throw to end the work.
Comparison compare_populations(const Population& first, const Population& second,
                               double false_discovery_rate = kDefaultFalseDiscoveryRate,
                               const std::function<void()>& tick = {});

}  // namespace blockggm
