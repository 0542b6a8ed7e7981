#pragma once

#include <functional>
#include <span>

#include "core/compare/data_correlation.hpp"
#include "core/graph/graph.hpp"

// Whether two samples differ, from their own correlations. A posterior sets a weak edge to zero in
// one sample and keeps it in the other, so it cannot say how often chance does that.

namespace blockggm {

struct PairTests {
  Matrix p_values;  ///< Two-sided. NaN on the diagonal, and where a pair cannot be tested.
  /// What the statistics were divided by, which is at least 1. Heavy tails and dependent rows
  /// spread them more widely than Fisher's variance says.
  double inflation = 1;
};

/// Tests that the correlation of each two variables, given the neighbours N of both in `graph`, is
/// the same in both samples. If `graph` has all the true edges, that is their partial correlation.
///
///     z = (atanh r₂ − atanh r₁) / √(1/(degrees₁ − |N| − 2) + 1/(degrees₂ − |N| − 2))
///
/// With 100 pairs or more, the inflation is the median of |z| over that of a standard normal.
/// `tick` is called for each variable.
PairTests test_pairs(const DataCorrelation& first, const DataCorrelation& second,
                     const Graph& graph, const std::function<void()>& tick = {});

/// For each test, the least false discovery rate at which the rule of Benjamini and Hochberg (1995)
/// rejects it. A NaN is no test, and stays.
std::vector<double> q_values(std::span<const double> p_values);

/// Simes's (1986) p-value for the hypothesis that all of these hold. NaN if none is a test.
double simes_p_value(std::span<const double> p_values);

}  // namespace blockggm
