#include "core/prior/sparse/sparse_blocks.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/model/problem.hpp"

namespace blockggm {
namespace {

// Stands for the infinite log odds of a link whose θ is 0 or 1.
constexpr double kCertainLogOdds = 250;

class SparseBlockPrior final : public PriorState {
 public:
  SparseBlockPrior(const SparseBlocks& sparse, const GraphPrior& theta, const BlockGraph& graph)
      : groups_(&sparse.groups), theta_(&theta), graph_(&graph) {
    for (int block = 0; block < count(groups_->blocks()); ++block) {
      BlockClass& kind = classes_[class_of(block)];
      ++kind.blocks;
      kind.learns_density |= !sparse.density && groups_->edges_in(block) > 1;
      kind.density = sparse.density.value_or(kind.density);
    }
    recount();
  }

  double log_odds(int edge) const override {
    const int block = block_of(edge);
    const int own = graph_->has(edge) ? 1 : 0;
    const int others = counts_[block] - own;
    const BlockClass& kind = classes_[class_of(block)];
    if (others > 0) return kind.density.log_odds(others, groups_->edges_in(block));
    return link_odds(block, kind.linked - own) + sized_[block]->first_edge;
  }

  void log_odds_of_additions(int node, double* odds) const override {
    const int own = groups_->group_of(node);
    by_group_.resize(groups_->groups());
    for (int group = 0; group < groups_->groups(); ++group) {
      const int block = groups_->block_between(own, group);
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
    for (int k = 0; k < groups_->variables(); ++k) odds[k] = by_group_[groups_->group_of(k)];
  }

  void flipped(int edge) override {
    const int block = block_of(edge);
    const int step = graph_->has(edge) ? 1 : -1;
    counts_[block] += step;
    price_next_edge(block);
    if (counts_[block] != (step > 0 ? 1 : 0)) return;
    BlockClass& kind = classes_[class_of(block)];
    kind.linked += step;
    price_next_link(kind);
  }

  void update(Rng& rng) override {
    std::array<DensityEvidence, 2> evidence;
    for (int block = 0; block < count(counts_); ++block) {
      if (counts_[block] == 0 || groups_->edges_in(block) == 1) continue;
      ++evidence[class_of(block)][{groups_->edges_in(block), counts_[block]}];
    }
    for (const int index : {kWithin, kBetween}) {
      BlockClass& kind = classes_[index];
      if (kind.learns_density) kind.density = redraw_density(kind.density, evidence[index], rng);
      kind.theta = theta_->draw_theta(kind.linked, kind.blocks, rng);
    }
    price_densities();
  }

  double chance_of_full(int block) const override { return sized_[block]->full; }

  std::vector<LabelledArray> parameters() const override {
    std::vector<LabelledArray> result;
    for (const int index : {kWithin, kBetween}) {
      const BlockClass& kind = classes_[index];
      const auto add = [&](const std::string& name, double value) {
        result.push_back({name + (index == kWithin ? "_within" : "_between"), {}, {value}});
      };
      const double concentration = kind.density.alpha + kind.density.beta;
      if (kind.blocks > 0 && theta_->learns_theta()) add("theta", kind.theta);
      if (!kind.learns_density) continue;
      add("density", kind.density.alpha / concentration);
      add("concentration", concentration);
    }
    return result;
  }

  void transfer(Archive& archive) override {
    archive("within", classes_[kWithin])("between", classes_[kBetween]);
    if (archive.loading()) recount();
  }

 private:
  enum : int { kWithin, kBetween };

  /// What the density says of the linked blocks of one size.
  struct Sized {
    double first_edge = 0;  // The log probability of having one given edge and no other.
    double full = 0;
  };

  struct BlockClass {
    int blocks = 0;
    int linked = 0;
    bool learns_density = false;
    BlockDensity density{2, 2};
    double theta = 0.5;    // Drawn only to be reported: the odds have it integrated out.
    double next_link = 0;  // The log odds of one more link.
    std::map<int, Sized> by_size;

    void transfer(Archive& archive) { archive("density", density)("theta", theta); }
  };

  int class_of(int block) const { return groups_->blocks()[block].is_loop() ? kWithin : kBetween; }
  int block_of(int edge) const {
    const auto [i, j] = graph_->partition().blocks()[edge];
    return groups_->block_between(groups_->group_of(i), groups_->group_of(j));
  }

  double link_odds(int block, int others) const {
    return bounded(theta_->log_odds(block, others, classes_[class_of(block)].blocks));
  }
  static double bounded(double odds) { return std::clamp(odds, -kCertainLogOdds, kCertainLogOdds); }

  void price_next_link(BlockClass& kind) const {
    if (kind.linked == kind.blocks) return;
    kind.next_link = bounded(theta_->log_odds(0, kind.linked, kind.blocks));
  }

  void price_next_edge(int block) {
    const int possible = groups_->edges_in(block);
    if (counts_[block] == 0 || counts_[block] == possible) return;
    next_edge_[block] = classes_[class_of(block)].density.log_odds(counts_[block], possible);
  }

  void price_densities() {
    for (BlockClass& kind : classes_) {
      for (auto& [size, sized] : kind.by_size) {
        sized = {kind.density.log_probability(1, size),
                 std::exp(kind.density.log_probability(size, size))};
      }
    }
    for (int block = 0; block < count(counts_); ++block) price_next_edge(block);
  }

  void recount() {
    counts_ = edge_counts(graph_->expanded(), *groups_);
    next_edge_.resize(counts_.size());
    sized_.clear();
    for (BlockClass& kind : classes_) kind.linked = 0;
    for (int block = 0; block < count(counts_); ++block) {
      BlockClass& kind = classes_[class_of(block)];
      kind.linked += counts_[block] > 0 ? 1 : 0;
      sized_.push_back(&kind.by_size[groups_->edges_in(block)]);
    }
    for (BlockClass& kind : classes_) price_next_link(kind);
    price_densities();
  }

  const Partition* groups_;
  const GraphPrior* theta_;
  const BlockGraph* graph_;
  std::array<BlockClass, 2> classes_;
  // By block of the groups.
  std::vector<int> counts_;
  std::vector<double> next_edge_;  // The log odds of one more edge, where there is one already.
  std::vector<const Sized*> sized_;
  mutable std::vector<double> by_group_;
};

// A sampler then sees only single edges, and the groups belong to the prior.
void prepare_sparse_blocks(Problem& problem, const std::optional<BlockDensity>& density) {
  if (density) validate(*density);
  Partition edges = Partition::from_sizes(std::vector(problem.partition.variables(), 1));
  problem.sparse = {std::exchange(problem.partition, std::move(edges)), density};
}

std::unique_ptr<PriorState> make_sparse_blocks(const Problem& problem, const BlockGraph& graph) {
  return std::make_unique<SparseBlockPrior>(problem.sparse.value(), problem.graph_prior, graph);
}

}  // namespace

std::vector<int> edge_counts(const Graph& graph, const Partition& groups) {
  std::vector<int> counts(groups.blocks().size());
  for (int j = 0; j < graph.nodes(); ++j) {
    for (const int i : graph.neighbours(j)) {
      if (i < j) ++counts[groups.block_between(groups.group_of(i), groups.group_of(j))];
    }
  }
  return counts;
}

std::vector<double> edges_fixed_by(const std::vector<double>& theta, const Partition& groups) {
  std::vector<double> result;
  for (int i = 0; i < groups.variables(); ++i) {
    for (int j = i + 1; j < groups.variables(); ++j) {
      const int block = groups.block_between(groups.group_of(i), groups.group_of(j));
      const bool is_fixed = theta[block] == 0 || (theta[block] == 1 && groups.edges_in(block) == 1);
      result.push_back(is_fixed ? theta[block] : 0.5);
    }
  }
  return result;
}

const BlockPrior kSparseBlocks{"sparse", prepare_sparse_blocks, make_sparse_blocks};

}  // namespace blockggm
