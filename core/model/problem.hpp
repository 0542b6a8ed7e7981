#pragma once

#include <memory>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include "core/graph/partition.hpp"
#include "core/model/copula.hpp"
#include "core/model/curves.hpp"
#include "core/model/gaussian.hpp"
#include "core/model/incomplete.hpp"
#include "core/prior/sparse_blocks.hpp"

namespace blockggm {

/// The data of one observation model. New alternatives go last: their numbers are stored.
using Observations = std::variant<GaussianData, IncompleteData, CopulaData, CurveData>;

/// Data and priors: all that defines a posterior, and nothing about how it is sampled.
struct Problem {
  std::vector<std::string> variables;
  /// Its blocks are what a sampler flips: those of the groups or, under `sparse`, single edges.
  Partition partition;
  Observations observations;
  /// What each column was divided by. K in the data's own units is K_ij / (scale_i · scale_j).
  Vector scale;
  GraphPrior graph_prior;  ///< Over the blocks of groups().
  std::optional<SparseBlocks> sparse;
  double shape = 3;      ///< b of the G-Wishart prior.
  Matrix inverse_scale;  ///< D of the G-Wishart prior.

  /// The user's groups.
  const Partition& groups() const { return sparse ? sparse->groups : partition; }
  /// The marginal prior probability of each block of groups().
  std::vector<double> link_priors() const;
  /// For each block of `partition`: 0 or 1 if the prior fixes it, and otherwise a value between.
  std::vector<double> block_priors() const;

  void transfer(Archive& archive);
};

/// A problem with variables x1, x2, ..., no scaling, and the default priors.
Problem make_problem(Observations observations, Partition partition);

/// The same problem with each variable a group of its own. Each edge takes its block's θ.
Problem without_groups(Problem problem);

/// The same problem with sparse blocks in place of whole ones.
Problem with_sparse_blocks(Problem problem, const std::optional<BlockDensity>& density);

/// The problem's graph prior at its starting state, watching `graph`. Both must outlive it.
std::unique_ptr<PriorState> make_prior(const Problem& problem, const BlockGraph& graph);

/// Throws InputError, naming the cause, unless the sizes agree, b > 2 and D is positive definite.
void validate(const Problem& problem);

/// The problem's observation model at its starting state. `problem` must outlive it.
std::unique_ptr<ObservationModel> make_model(const Problem& problem);

/// Roughly the nanoseconds that the model's update takes, from the sizes of the data alone.
double update_work(const Problem& problem);

/// The model's own posterior summaries, from each chain's ObservationModel::totals().
std::vector<LabelledArray> summarise_model(const Problem& problem, std::span<const Record> totals);

}  // namespace blockggm
