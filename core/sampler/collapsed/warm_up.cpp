#include "core/sampler/collapsed/warm_up.hpp"

#include <algorithm>
#include <cmath>

#include "core/kernel/dense.hpp"

namespace blockggm {

void keep_most_promising(std::vector<int>& proposals, const BlockGraph& graph,
                         const Matrix& inverse_scale, double progress) {
  PaddedMatrix precision;
  if (proposals.empty() || !Factorisation().invert(inverse_scale, precision)) return;
  const Partition& partition = graph.partition();
  const int blocks = count(partition.blocks());
  std::vector<double> weakness(blocks);
  for (int block = 0; block < blocks; ++block) {
    partition.for_each_edge(block, [&](int i, int j) {
      weakness[block] -= precision(i, j) * precision(i, j) / (precision(i, i) * precision(j, j));
    });
    weakness[block] /= partition.edges_in(block);
  }
  const double kept = std::pow(partition.groups() / 2.0, 1 - progress) * std::pow(blocks, progress);
  std::vector<double> sorted = weakness;
  const auto last = sorted.begin() + std::min(static_cast<int>(kept), blocks - 1);
  std::nth_element(sorted.begin(), last, sorted.end());
  std::erase_if(proposals, [&](int block) { return !graph.has(block) && weakness[block] > *last; });
}

}  // namespace blockggm
