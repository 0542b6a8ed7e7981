#include "core/posterior/pooling.hpp"

#include <algorithm>
#include <limits>
#include <map>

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

InclusionEstimate pool_links(std::span<const ChainOutput> chains) {
  std::vector<const InclusionTally*> tallies;
  for (const ChainOutput* chain : started_chains(chains)) {
    if (const auto& links = chain->links) tallies.push_back(&*links);
  }
  return InclusionTally::estimate(tallies);
}

double largest_block_error(std::span<const ChainOutput> chains) {
  if (started_chains(chains).empty()) return std::numeric_limits<double>::infinity();
  double largest = 0;
  for (const InclusionEstimate& estimate : {pool_inclusion(chains), pool_links(chains)}) {
    for (const double error : estimate.error) largest = std::max(largest, error);
  }
  return largest;
}

Alignment::Alignment(std::vector<int> lengths) : lengths_(std::move(lengths)) {
  if (lengths_.empty()) return;
  const int longest = *std::max_element(lengths_.begin(), lengths_.end());
  length_ = longest;
  for (int chain = 0; chain < count(lengths_); ++chain) {
    if (lengths_[chain] == 0 || 10 * lengths_[chain] < longest) continue;
    chains_.push_back(chain);
    length_ = std::min(length_, lengths_[chain]);
  }
}

Alignment Alignment::of_draws(std::span<const ChainOutput> chains) {
  std::vector<int> lengths;
  for (const ChainOutput& chain : chains) lengths.push_back(count(chain.draws));
  return Alignment(std::move(lengths));
}

Alignment Alignment::of_traces(std::span<const ChainOutput> chains) {
  std::vector<int> lengths;
  for (const ChainOutput& chain : chains) lengths.push_back(count(chain.trace_iterations));
  return Alignment(std::move(lengths));
}

int Alignment::source(int chain, int point) const {
  return static_cast<int>(std::int64_t{point + 1} * lengths_[chain] / length_) - 1;
}

std::vector<std::vector<double>> Alignment::trace(std::span<const ChainOutput> chains,
                                                  int trace) const {
  std::vector<std::vector<double>> result;
  for (const int chain : chains_) {
    const std::vector<double>& values = chains[chain].traces.at(trace).values;
    std::vector<double>& row = result.emplace_back(length_);
    for (int point = 0; point < length_; ++point) row[point] = values.at(source(chain, point));
  }
  return result;
}

std::vector<GraphVisits> most_visited_graphs(std::span<const ChainOutput> chains, int most) {
  std::map<std::vector<int>, double> weights;
  double total = 0;
  for (const ChainOutput& chain : chains) {
    total += chain.weight;
    for (const GraphVisits& graph : chain.graphs) weights[graph.blocks] += graph.weight;
  }
  std::vector<GraphVisits> graphs;
  graphs.reserve(weights.size());
  for (const auto& [blocks, weight] : weights) graphs.push_back({blocks, weight / total});
  std::stable_sort(graphs.begin(), graphs.end(),
                   [](const GraphVisits& a, const GraphVisits& b) { return a.weight > b.weight; });
  graphs.resize(std::min(most, count(graphs)));
  return graphs;
}

}  // namespace blockggm
