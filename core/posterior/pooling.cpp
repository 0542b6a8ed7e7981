#include "core/posterior/pooling.hpp"

#include <algorithm>
#include <limits>

namespace blockggm {

std::vector<const ChainOutput*> started_chains(std::span<const ChainOutput> chains) {
  std::vector<const ChainOutput*> started;
  for (const ChainOutput& chain : chains) {
    if (chain.iterations > 0) started.push_back(&chain);
  }
  return started;
}

InclusionEstimate pool_inclusion(std::span<const ChainOutput> chains) {
  std::vector<const InclusionTally*> tallies;
  for (const ChainOutput* chain : started_chains(chains)) tallies.push_back(&chain->inclusion);
  return InclusionTally::estimate(tallies);
}

double largest_block_error(std::span<const ChainOutput> chains) {
  if (started_chains(chains).empty()) return std::numeric_limits<double>::infinity();
  const std::vector<double> errors = pool_inclusion(chains).error;
  return errors.empty() ? 0 : *std::max_element(errors.begin(), errors.end());
}

}  // namespace blockggm
