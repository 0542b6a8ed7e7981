#include "core/chain/output.hpp"

namespace blockggm {

Matrix Draw::precision(const Partition& partition) const {
  const int p = partition.variables();
  Matrix result = Eigen::Map<const Vector>(entries.data(), p).asDiagonal();
  const double* entry = entries.data() + p;
  for (const int block : blocks) {
    partition.for_each_edge(block, [&](int i, int j) {
      result(i, j) = *entry++;
      if (!partition.is_directed()) result(j, i) = result(i, j);
    });
  }
  return result;
}

void Draw::transfer(Archive& archive) {
  archive("iteration", iteration)("weight", weight)("blocks", blocks)("entries", entries);
  archive("parameters", parameters);
}

void ChainOutput::transfer(Archive& archive) {
  archive("iterations", iterations)("weight", weight)("proposals", proposals)("accepted", accepted);
  archive("inclusion", inclusion)("precision_sum", precision_sum);
  archive("partial_correlation_sum", edge_weight_sum)("graphs", graphs);
  archive("trace_iterations", trace_iterations)("traces", traces)("draws", draws);
  archive("parameters", parameters)("model_totals", model_totals);
  archive("covariance_error", covariance_error);
  archive.if_set("start_density", start_density).if_set("links", links);
  archive.if_set("groups", groups);
  Record effects;  // Format 3 kept the totals of one mean term apart.
  archive("effects/value", effects);
  model_totals.merge(effects);
  for (int k = 0; k < count(tallied); ++k) {
    if (tallies()[k].measure != nullptr) archive.if_set(tallies()[k].name, tallied[k]);
  }
}

}  // namespace blockggm
