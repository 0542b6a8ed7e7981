#include "core/posterior/intervals.hpp"

#include "core/tally/drawn_values.hpp"

namespace blockggm {
namespace {

/// A draw that has some block, and where that block's entries start.
struct BlockInDraw {
  const Draw* draw = nullptr;
  int offset = 0;
  double weight = 0;
};

}  // namespace

MatrixInterval edge_weight_intervals(const Partition& partition,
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
  for (int block = 0; block < count(holders); ++block) {
    int edge = 0;
    partition.for_each_edge(block, [&](int i, int j) {
      DrawnValues values;
      for (const BlockInDraw& holder : holders[block]) {
        const std::vector<double>& k = holder.draw->entries;
        values.add(edge_weight(partition, k[holder.offset + edge], k[i], k[j]),
                   holder.weight / total);
      }
      const auto [lower, upper] = values.interval();
      interval.lower(i, j) = lower;
      interval.upper(i, j) = upper;
      if (!partition.is_directed()) {
        interval.lower(j, i) = lower;
        interval.upper(j, i) = upper;
      }
      ++edge;
    });
  }
  return interval;
}

}  // namespace blockggm
