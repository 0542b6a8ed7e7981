#include "core/sampler/blocks/promising.hpp"

#include <algorithm>

#include "core/kernel/dense.hpp"

namespace blockggm {

void keep_most_promising(std::vector<int>& blocks, const BlockGraph& graph,
                         const Matrix& inverse_scale, int kept) {
  PaddedMatrix precision;
  if (blocks.empty() || !Factorisation().invert(inverse_scale, precision)) return;
  const Partition& partition = graph.partition();
  const int size = count(partition.blocks());
  std::vector<double> weakness(size);
  for (int block = 0; block < size; ++block) {
    partition.for_each_edge(block, [&](int i, int j) {
      weakness[block] -= precision(i, j) * precision(i, j) / (precision(i, i) * precision(j, j));
    });
    weakness[block] /= partition.edges_in(block);
  }
  std::vector<double> sorted = weakness;
  const auto last = sorted.begin() + std::min(kept, size - 1);
  std::nth_element(sorted.begin(), last, sorted.end());
  std::erase_if(blocks, [&](int block) { return !graph.has(block) && weakness[block] > *last; });
}

}  // namespace blockggm
