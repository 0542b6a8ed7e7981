#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "core/graph/partition.hpp"
#include "core/model/block_priors.hpp"
#include "core/model/registry.hpp"

namespace blockggm {

/// Data and priors: all that defines a posterior, and nothing about how it is sampled.
struct Problem : RowFrame, MeanTerms {
  /// Its blocks are what a sampler flips: those of the groups or, under `sparse`, single edges.
  Partition partition;
  Observations observations;
  GraphPrior graph_prior;  ///< Over the blocks of groups().
  std::string block_prior = block_prior_kinds().front().name;
  std::optional<SparseBlocks> sparse;
  /// On the data and the settings. They go with the problem into every result, and are no part of
  /// what makes two problems the same.
  Findings findings;
  /// Further networks that are learnt in the same chains, each with its own graph and priors.
  std::vector<Problem> networks;
  std::string name;  ///< Of such a network.

  /// The user's groups.
  const Partition& groups() const { return sparse ? sparse->groups : partition; }
  bool learns_groups() const { return sparse && sparse->learning; }
  /// The marginal prior probability of each block of groups().
  std::vector<double> link_priors() const;
  /// For each block of `partition`: 0 or 1 if the prior fixes it, and otherwise a value between.
  std::vector<double> block_priors() const;

  void transfer(Archive& archive);
};

/// The names of the networks that a Panel gives.
inline constexpr const char* kBetweenNetwork = "between";
inline constexpr const char* kTemporalNetwork = "temporal";

/// As the field "doubts", which is absent if there are none.
void transfer_findings(Archive& archive, Findings& findings);

/// x1, x2, ...
std::vector<std::string> numbered_variables(int p);

/// A problem with such variables, no scaling, and the default priors.
Problem make_problem(Observations observations, Partition partition);

/// Throws Refusal, naming the cause, unless the sizes agree, b > 2 and D is positive definite, and
/// the same holds of each further network, whose name must suit a group of a result.
void validate(const Problem& problem);

/// The problem's observation model at its starting state. `problem` must outlive it.
std::unique_ptr<ObservationModel> make_model(const Problem& problem);

/// Roughly the nanoseconds that the model's update takes, from the sizes of the data alone.
double update_work(const Problem& problem);

/// The arrays of the noise and of each mean term, from each chain's ObservationModel::totals().
std::vector<LabelledArray> summarise_model(const Problem& problem, std::span<const Record> totals);

}  // namespace blockggm
