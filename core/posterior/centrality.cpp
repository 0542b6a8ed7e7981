#include "core/posterior/centrality.hpp"

#include <cmath>

#include "core/posterior/pooling.hpp"

namespace blockggm {

CentralitySummary summarise_centralities(const Histograms& tally, int variables, bool has_groups) {
  const Matrix room(variables, kCentralities - (has_groups ? 0 : 1));
  CentralitySummary summary{{}, room, room, room};
  for (int measure = 0; measure < kCentralities; ++measure) {
    if (measure == kBridgeStrength && !has_groups) continue;
    const int column = count(summary.measures);
    summary.measures.emplace_back(kCentralityNames[measure]);
    for (int j = 0; j < variables; ++j) {
      const int series = measure * variables + j;
      const auto at = [&](double level) {
        const double value = tally.quantile(series, level);
        return measure == kDegree ? std::floor(value) : value;
      };
      summary.mean(j, column) = tally.mean(series);
      summary.lower(j, column) = at(0.025);
      summary.upper(j, column) = at(0.975);
    }
  }
  return summary;
}

std::optional<CentralitySummary> summarise_centralities(std::span<const ChainOutput> chains,
                                                        const Partition& blocks,
                                                        const Partition& groups) {
  Histograms pooled(groups.variables() * kCentralities);
  for (const ChainOutput* chain : started_chains(chains)) {
    if (const auto& tally = chain->centralities) {
      pooled.merge(*tally);
      continue;
    }
    if (chain->draws.empty()) return std::nullopt;
    const double share = static_cast<double>(chain->iterations) / count(chain->draws);
    for (const Draw& draw : chain->draws)
      pooled.add(centralities(draw.precision(blocks), groups.numbers()), share * draw.weight);
  }
  return summarise_centralities(pooled, groups.variables(), !groups.has_only_singletons());
}

}  // namespace blockggm
