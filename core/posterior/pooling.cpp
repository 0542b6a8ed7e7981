#include "core/posterior/pooling.hpp"

#include <algorithm>
#include <limits>
#include <map>

#include "core/tally/drawn_values.hpp"

namespace blockggm {

std::vector<const ChainOutput*> started_chains(std::span<const ChainOutput> chains) {
  std::vector<const ChainOutput*> started;
  for (const ChainOutput& chain : chains) {
    if (chain.iterations > 0) started.push_back(&chain);
  }
  return started;
}

std::vector<ChainOutput> network_outputs(std::span<const ChainOutput> chains, int network) {
  std::vector<ChainOutput> outputs;
  for (const ChainOutput& chain : chains) outputs.push_back(chain.networks.at(network));
  return outputs;
}

InclusionEstimate pool_inclusion(std::span<const ChainOutput> chains) {
  std::vector<const InclusionTally*> all;
  for (const ChainOutput* chain : started_chains(chains)) all.push_back(&chain->inclusion);
  return InclusionTally::estimate(all);
}

InclusionEstimate pool_links(std::span<const ChainOutput> chains) {
  std::vector<const InclusionTally*> all;
  for (const ChainOutput* chain : started_chains(chains)) {
    if (const auto& links = chain->links) all.push_back(&*links);
  }
  return InclusionTally::estimate(all);
}

double largest_block_error(std::span<const ChainOutput> chains) {
  if (started_chains(chains).empty()) return std::numeric_limits<double>::infinity();
  double largest = 0;
  for (const InclusionEstimate& estimate : {pool_inclusion(chains), pool_links(chains)}) {
    for (const double error : estimate.error) largest = std::max(largest, error);
  }
  for (int k = 0; k < count(chains.front().networks); ++k)
    largest = std::max(largest, largest_block_error(network_outputs(chains, k)));
  return largest;
}

std::vector<LabelledArray> summarise_tallies(const Problem& problem,
                                             std::span<const ChainOutput> chains) {
  const Partition& groups = problem.groups();
  const std::vector<const ChainOutput*> started = started_chains(chains);
  std::vector<std::pair<const Draw*, double>> draws;  // Each chain counts by its length.
  double total = 0;
  for (const ChainOutput* chain : started) {
    for (const Draw& draw : chain->draws)
      total += draws
                   .emplace_back(&draw, draw.weight * static_cast<double>(chain->iterations) /
                                            count(chain->draws))
                   .second;
  }
  std::vector<LabelledArray> arrays;
  for (int k = 0; k < count(tallies()); ++k) {
    const Tally& tally = tallies()[k];
    const int series = tally.series(groups);
    const auto add = [&](const Distributions& values) {
      std::ranges::move(tally.summarise(values, {problem.variables, groups}),
                        std::back_inserter(arrays));
    };
    if (std::ranges::all_of(started,
                            [k](const ChainOutput* one) { return one->tallied[k].has_value(); })) {
      Histograms pooled(series);
      for (const ChainOutput* chain : started) pooled.merge(chain->tallied[k].value());
      add(pooled);
    } else if (series > 0 && !draws.empty()) {
      DrawnSeries pooled(series);
      for (const auto& [draw, weight] : draws)
        pooled.add(tally.measure_draw(draw->precision(problem.partition), groups), weight / total);
      add(pooled);
    }
  }
  return arrays;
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
