#include "core/posterior/intervals.hpp"

#include <algorithm>
#include <cmath>

namespace blockggm {
namespace {

/// A draw that has some block, and where that block's entries start.
struct BlockInDraw {
  const Draw* draw = nullptr;
  int offset = 0;
  double weight = 0;
};

/// `sorted` holds values and their weights, which sum to `total`.
double weighted_quantile(const std::vector<std::pair<double, double>>& sorted, double total,
                         double level) {
  double below = 0;
  for (const auto& [value, weight] : sorted) {
    below += weight;
    if (below >= level * total) return value;
  }
  return sorted.back().first;
}

}  // namespace

MatrixInterval partial_correlation_intervals(const Partition& partition,
                                             std::span<const ChainOutput> chains) {
  const int p = partition.variables();
  std::vector<std::vector<BlockInDraw>> holders(partition.blocks().size());
  double total = 0;
  for (const ChainOutput& chain : chains) {
    for (const Draw& draw : chain.draws) {
      const double weight =
          draw.weight * static_cast<double>(chain.iterations) / count(chain.draws);
      total += weight;
      int offset = p;
      for (const int block : draw.blocks) {
        holders[block].push_back({&draw, offset, weight});
        offset += partition.edges_in(block);
      }
    }
  }
  if (total == 0) return {};

  MatrixInterval interval{Matrix::Identity(p, p), Matrix::Identity(p, p)};
  std::vector<std::pair<double, double>> values;
  for (int block = 0; block < count(holders); ++block) {
    int edge = 0;
    partition.for_each_edge(block, [&](int i, int j) {
      values.assign(1, {0, total});
      for (const BlockInDraw& holder : holders[block]) {
        const std::vector<double>& k = holder.draw->entries;
        values.emplace_back(-k[holder.offset + edge] / std::sqrt(k[i] * k[j]), holder.weight);
        values.front().second -= holder.weight;
      }
      std::sort(values.begin(), values.end());
      interval.lower(i, j) = interval.lower(j, i) = weighted_quantile(values, total, 0.025);
      interval.upper(i, j) = interval.upper(j, i) = weighted_quantile(values, total, 0.975);
      ++edge;
    });
  }
  return interval;
}

}  // namespace blockggm
