#include "core/prior/learnt/learnt_groups.hpp"

#include "core/prior/learnt/group_moves.hpp"

namespace blockggm {
namespace {

/// The number of arbitrary groups that a chain starts in.
int starting_groups(const SparseBlocks& sparse) {
  // Hundreds of lone variables take a thousand iterations to gather, for their edges come to suit
  // them.
  constexpr int kMost = 50;
  const int most = std::min(sparse.most_groups(), kMost);
  if (sparse.learning == GroupLearning::kFree) return most;
  // From every variable alone, `swap_extremes` would lead straight to a single group.
  return std::min(most, (sparse.groups.variables() + 1) / 2);
}

/// Joins neighbouring groups of `groups` until `most` are left.
Partition pooled(const Partition& groups, int most) {
  std::vector<int> numbers = groups.numbers();
  for (int& number : numbers) number = number * most / groups.groups();
  return Partition::from_numbers(numbers);
}

class LearntGroupPrior final : public SparseBlockPrior {
 public:
  LearntGroupPrior(const SparseBlocks& sparse, const GraphPrior& theta,
                   const std::vector<std::string>& variables, const BlockGraph& graph)
      : SparseBlockPrior(sparse, theta, graph),
        variables_(&variables),
        learning_(sparse.learning.value()),
        starting_groups_(starting_groups(sparse)),
        may_all_be_alone_(sparse.most_groups() == sparse.groups.variables()),
        placement_(learning_, sparse.groups.variables(), sparse.most_groups()) {
    const int most = groups_.has_only_singletons() ? starting_groups_ : sparse.most_groups();
    if (groups_.groups() > most) regroup(pooled(groups_, most));
  }

  // Groups merge far more readily than they split, so no chain starts with a single group.
  void disperse(int index) override {
    if (index % 2 == 0) return;
    std::vector<int> numbers(variables_->size());
    for (int j = 0; j < count(numbers); ++j)
      numbers[j] = learning_ == GroupLearning::kFree ? j % starting_groups_
                                                     : j * starting_groups_ / count(numbers);
    regroup(Partition::from_numbers(numbers));
  }

  void update(Rng& rng, bool is_leaving_start) override {
    if (is_leaving_start) return;
    redraw_classes(rng);
    placement_.within().reset(classes_[kWithin].theta, classes_[kWithin].density);
    placement_.between().reset(classes_[kBetween].theta, classes_[kBetween].density);
    placement_.begin(graph_->expanded(), groups_);
    learning_ == GroupLearning::kFree ? move_freely(rng) : move_cuts(rng);
    regroup(Partition::from_numbers(placement_.numbers()));
  }

  std::vector<LabelledArray> parameters() const override {
    std::vector<LabelledArray> result = SparseBlockPrior::parameters();
    result.push_back({"group_count", {}, {static_cast<double>(groups_.groups())}});
    LabelledArray numbers{"group_number", {variable_axis(*variables_)}, {}};
    for (const int group : groups_.numbers()) numbers.values.push_back(group + 1);
    result.push_back(std::move(numbers));
    return result;
  }

  void transfer(Archive& archive) override {
    archive("groups", groups_);
    SparseBlockPrior::transfer(archive);
  }

 private:
  void move_freely(Rng& rng) {
    const int p = placement_.variables();
    for (int variable = 0; variable < p; ++variable) redraw_group(placement_, variable, rng);
    // A sweep of the edges takes p³, so larger problems can afford more of these.
    const int moves = std::min(2 + p / 10 + p * p / 500, p);
    for (int move = 0; move < moves && p > 1; ++move) split_or_merge(placement_, rng);
  }

  void move_cuts(Rng& rng) {
    for (int variable = 1; variable < placement_.variables(); ++variable) {
      if (rng.bernoulli(0.5)) redraw_cut(placement_, variable, rng);
    }
    slide_cuts(placement_, rng);
    if (may_all_be_alone_) swap_extremes(placement_, rng);
  }

  const std::vector<std::string>* variables_;
  GroupLearning learning_;
  int starting_groups_;
  bool may_all_be_alone_;
  Placement placement_;
};

}  // namespace

std::unique_ptr<PriorState> make_learnt_groups(const SparseBlocks& sparse, const GraphPrior& theta,
                                               const std::vector<std::string>& variables,
                                               const BlockGraph& graph) {
  return std::make_unique<LearntGroupPrior>(sparse, theta, variables, graph);
}

}  // namespace blockggm
