#include "core/prior/sparse/sparse_state.hpp"

#include <algorithm>
#include <cmath>

namespace blockggm {
namespace {

double bounded_odds(double odds) {
  return std::clamp(odds, -kCertainLogOdds, kCertainLogOdds);
}

}  // namespace

SparseBlockPrior::SparseBlockPrior(const SparseBlocks& sparse, const GraphPrior& theta,
                                   const BlockGraph& graph)
    : graph_(&graph), groups_(sparse.groups), theta_(&theta) {
  const auto provide_for = [&](BlockClass& kind, bool has_several_edges) {
    kind.traces_theta = theta.learns_theta();
    kind.learns_density |= !sparse.density && has_several_edges;
    kind.density = sparse.density.value_or(kind.density);
  };
  for (int block = 0; block < count(groups_.blocks()); ++block)
    provide_for(classes_[class_of(block)], groups_.edges_in(block) > 1);
  for (BlockClass& kind : classes_) {
    if (sparse.learning) provide_for(kind, true);
  }
  recount();
}

double SparseBlockPrior::log_odds(int edge) const {
  const int block = block_of(edge);
  const int own = graph_->has(edge) ? 1 : 0;
  const int others = counts_[block] - own;
  const BlockClass& kind = classes_[class_of(block)];
  if (others > 0) return kind.density.log_odds(others, groups_.edges_in(block));
  return link_odds(block, kind.linked - own) + sized_[block]->first_edge;
}

void SparseBlockPrior::log_odds_of_additions(int node, double* odds) const {
  const int own = groups_.group_of(node);
  by_group_.resize(groups_.groups());
  for (int group = 0; group < groups_.groups(); ++group) {
    const int block = groups_.block_between(own, group);
    if (block < 0) {
      by_group_[group] = 0;
    } else if (counts_[block] > 0) {
      by_group_[group] = next_edge_[block];
    } else {
      const BlockClass& kind = classes_[group == own ? kWithin : kBetween];
      by_group_[group] = sized_[block]->first_edge +
                         (theta_->treats_blocks_alike() ? kind.next_link : link_odds(block, 0));
    }
  }
  for (int k = 0; k < groups_.variables(); ++k) odds[k] = by_group_[groups_.group_of(k)];
}

void SparseBlockPrior::flipped(int edge) {
  const int block = block_of(edge);
  const int step = graph_->has(edge) ? 1 : -1;
  counts_[block] += step;
  price_next_edge(block);
  if (counts_[block] != (step > 0 ? 1 : 0)) return;
  BlockClass& kind = classes_[class_of(block)];
  kind.linked += step;
  price_next_link(kind);
}

void SparseBlockPrior::redraw_classes(Rng& rng) {
  std::array<DensityEvidence, 2> evidence;
  for (int block = 0; block < count(counts_); ++block) {
    if (counts_[block] == 0 || groups_.edges_in(block) == 1) continue;
    ++evidence[class_of(block)][{groups_.edges_in(block), counts_[block]}];
  }
  for (const int index : {kWithin, kBetween}) {
    BlockClass& kind = classes_[index];
    if (kind.learns_density) kind.density = redraw_density(kind.density, evidence[index], rng);
    kind.theta = theta_->draw_theta(kind.linked, kind.blocks, rng);
  }
}

void SparseBlockPrior::update(Rng& rng, bool /*is_leaving_start*/) {
  redraw_classes(rng);
  price_densities();
}

void SparseBlockPrior::regroup(Partition groups) {
  groups_ = std::move(groups);
  recount();
}

std::vector<LabelledArray> SparseBlockPrior::parameters() const {
  std::vector<LabelledArray> result;
  for (const int index : {kWithin, kBetween}) {
    const BlockClass& kind = classes_[index];
    const auto add = [&](const std::string& name, double value) {
      result.push_back({name + (index == kWithin ? "_within" : "_between"), {}, {value}});
    };
    const double concentration = kind.density.alpha + kind.density.beta;
    if (kind.traces_theta) add("theta", kind.theta);
    if (!kind.learns_density) continue;
    add("density", kind.density.alpha / concentration);
    add("concentration", concentration);
  }
  return result;
}

void SparseBlockPrior::transfer(Archive& archive) {
  archive("within", classes_[kWithin])("between", classes_[kBetween]);
  if (archive.loading()) recount();
}

int SparseBlockPrior::block_of(int edge) const {
  const auto [i, j] = graph_->partition().blocks()[edge];
  return groups_.block_between(groups_.group_of(i), groups_.group_of(j));
}

double SparseBlockPrior::link_odds(int block, int others) const {
  return bounded_odds(theta_->log_odds(block, others, classes_[class_of(block)].blocks));
}

void SparseBlockPrior::price_next_link(BlockClass& kind) const {
  if (kind.linked == kind.blocks) return;
  kind.next_link = bounded_odds(theta_->log_odds(0, kind.linked, kind.blocks));
}

void SparseBlockPrior::price_next_edge(int block) {
  const int possible = groups_.edges_in(block);
  if (counts_[block] == 0 || counts_[block] == possible) return;
  next_edge_[block] = classes_[class_of(block)].density.log_odds(counts_[block], possible);
}

void SparseBlockPrior::price_densities() {
  for (BlockClass& kind : classes_) {
    for (auto& [size, sized] : kind.by_size) {
      sized = {kind.density.log_probability(1, size),
               std::exp(kind.density.log_probability(size, size))};
    }
  }
  for (int block = 0; block < count(counts_); ++block) price_next_edge(block);
}

void SparseBlockPrior::recount() {
  if (groups_.is_directed()) {
    counts_.assign(groups_.blocks().size(), 0);
    for (int arrow = 0; arrow < count(graph_->indicators()); ++arrow)
      counts_[block_of(arrow)] += graph_->indicators()[arrow];
  } else {
    counts_ = edge_counts(graph_->expanded(), groups_);
  }
  next_edge_.resize(counts_.size());
  sized_.clear();
  for (BlockClass& kind : classes_) {
    kind.blocks = kind.linked = 0;
    kind.by_size.clear();
  }
  for (int block = 0; block < count(counts_); ++block) {
    BlockClass& kind = classes_[class_of(block)];
    ++kind.blocks;
    kind.linked += counts_[block] > 0 ? 1 : 0;
    sized_.push_back(&kind.by_size[groups_.edges_in(block)]);
  }
  for (BlockClass& kind : classes_) price_next_link(kind);
  price_densities();
}

}  // namespace blockggm
