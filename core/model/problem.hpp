#pragma once

#include <memory>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include "core/graph/graph_prior.hpp"
#include "core/graph/partition.hpp"
#include "core/model/copula.hpp"
#include "core/model/curves.hpp"
#include "core/model/gaussian.hpp"
#include "core/model/incomplete.hpp"

namespace blockggm {

/// The data of one observation model. New alternatives go last: their numbers are stored.
using Observations = std::variant<GaussianData, IncompleteData, CopulaData, CurveData>;

/// Data and priors: all that defines a posterior, and nothing about how it is sampled.
struct Problem {
  std::vector<std::string> variables;
  Partition partition;
  Observations observations;
  /// What each column was divided by. K in the data's own units is K_ij / (scale_i · scale_j).
  Vector scale;
  GraphPrior graph_prior;
  double shape = 3;      ///< b of the G-Wishart prior.
  Matrix inverse_scale;  ///< D of the G-Wishart prior.

  void transfer(Archive& archive);
};

/// A problem with variables x1, x2, ..., no scaling, and the default priors.
Problem make_problem(Observations observations, Partition partition);

/// The same problem with each variable a group of its own. Each edge takes its block's θ.
Problem without_groups(Problem problem);

/// Throws InputError, naming the cause, unless the sizes agree, b > 2 and D is positive definite.
void validate(const Problem& problem);

/// The problem's observation model at its starting state. `problem` must outlive it.
std::unique_ptr<ObservationModel> make_model(const Problem& problem);

/// The model's own posterior summaries, from each chain's ObservationModel::totals().
std::vector<LabelledArray> summarise_model(const Problem& problem, std::span<const Record> totals);

}  // namespace blockggm
