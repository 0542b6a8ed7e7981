#include "core/posterior/learnt_groups.hpp"

#include <algorithm>
#include <numeric>

#include "core/posterior/diagnostics.hpp"
#include "core/posterior/partitions.hpp"
#include "core/posterior/pooling.hpp"

namespace blockggm {
namespace {

/// Partitions that are evenly spaced over all the iterations, as many as a search can afford.
std::vector<GroupNumbers> spaced_partitions(const std::vector<const ChainOutput*>& chains, int p) {
  const double wanted = std::clamp(4e7 / p / p, 32.0, 1000.0);
  double all = 0;
  for (const ChainOutput* chain : chains) all += static_cast<double>(chain->iterations);
  std::vector<GroupNumbers> partitions;
  for (const ChainOutput* chain : chains) {
    const GroupTally& tally = chain->groups.value();
    const int own = 1 + static_cast<int>(wanted * static_cast<double>(chain->iterations) / all);
    for (int k = 0; k < own; ++k)
      partitions.push_back(tally.numbers((2 * k + 1) * tally.states() / (2 * own)));
  }
  return partitions;
}

InclusionEstimate estimate_links(const std::vector<const ChainOutput*>& chains,
                                 const Partition& groups) {
  std::vector<InclusionTally> tallies(chains.size(), InclusionTally(count(groups.blocks())));
  std::vector<const InclusionTally*> all;
  std::vector<std::uint8_t> links(groups.blocks().size());
  for (int chain = 0; chain < count(chains); ++chain) {
    const GroupTally& kept = chains[chain]->groups.value();
    for (int state = 0; state < kept.states(); ++state) {
      std::ranges::transform(edge_counts(kept.graph(state), groups), links.begin(),
                             [](int edges) { return edges > 0 ? 1 : 0; });
      tallies[chain].add(links, static_cast<double>(chains[chain]->iterations) / kept.states());
    }
    all.push_back(&tallies[chain]);
  }
  return InclusionTally::estimate(all);
}

std::vector<double> certainties(const Partition& groups, const Matrix& coclustering,
                                const std::vector<GroupNumbers>& partitions) {
  std::vector<double> result(groups.variables());
  for (int j = 0; j < groups.variables(); ++j) {
    const std::span<const int> members = groups.members(groups.group_of(j));
    const auto is_alone = [j](GroupNumbers draw) { return std::ranges::count(draw, draw[j]) == 1; };
    result[j] =
        members.size() > 1
            ? (coclustering(members, j).sum() - 1) / (count(members) - 1)
            : static_cast<double>(std::ranges::count_if(partitions, is_alone)) / count(partitions);
  }
  return result;
}

LearntGroups::Agreement agreement_with(const Partition& given, const Partition& estimate,
                                       const std::vector<GroupNumbers>& partitions) {
  std::vector<double> indices;
  indices.reserve(partitions.size());
  for (const GroupNumbers draw : partitions)
    indices.push_back(adjusted_rand_index(given.numbers(), draw));
  return {given, adjusted_rand_index(given.numbers(), estimate.numbers()),
          std::reduce(indices.begin(), indices.end()) / count(indices), quantile(indices, 0.025),
          quantile(indices, 0.975)};
}

}  // namespace

Matrix LearntGroups::coclustering(const Partition& pairs) const {
  Matrix matrix = pairs.variable_matrix(together.probability);
  matrix.diagonal().setOnes();
  return matrix;
}

GroupEstimate estimate_groups(const SparseBlocks& prior, std::span<const ChainOutput> chains) {
  const int p = prior.groups.variables();
  const std::vector<const ChainOutput*> started = started_chains(chains);
  const std::vector<GroupNumbers> partitions = spaced_partitions(started, p);
  GroupEstimate estimate;
  estimate.groups = Partition::from_numbers(
      least_varying_partition(partitions, prior.learning.value(), prior.most_groups()));
  estimate.links = estimate_links(started, estimate.groups);

  LearntGroups& learnt = estimate.learnt;
  std::vector<const InclusionTally*> tallies;
  Vector by_count = Vector::Zero(p);
  for (const ChainOutput* chain : started) {
    const GroupTally& tally = chain->groups.value();
    tallies.push_back(&tally.together());
    by_count += Eigen::Map<const Vector>(tally.by_count().data(), p);
  }
  learnt.together = InclusionTally::estimate(tallies);
  by_count /= by_count.sum();
  learnt.count_probability.assign(by_count.begin(), by_count.end());
  learnt.certainty = certainties(
      estimate.groups, learnt.coclustering(Partition::from_sizes(std::vector(p, 1))), partitions);
  if (!prior.groups.has_only_singletons())
    learnt.agreement = agreement_with(prior.groups, estimate.groups, partitions);
  return estimate;
}

}  // namespace blockggm
