#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "core/base/labelled_array.hpp"
#include "core/graph/graph.hpp"
#include "core/graph/partition.hpp"
#include "core/tally/distributions.hpp"

namespace blockggm {

/// A network after one iteration.
struct NetworkState {
  /// K on the sampler's scale or, in a directed network, the coefficients as [from, to].
  const Matrix& values;
  const Partition& groups;
  // A directed network has neither of these.
  const Graph* graph = nullptr;  ///< Of the entries of K that are not zero.
  Vector variances{};            ///< The diagonal of K⁻¹, unless the tally is by block.
};

/// How the text, the report and the packages show an array of posterior means, with the intervals
/// in the arrays whose names add `_lower` and `_upper`. Its axes are `variable` and one other or,
/// in the listing "blocks", those of the groups. There it may lack intervals.
struct SummaryTable {
  std::string array;
  /// The listing that has it. In "nodes" each place on the other axis gets a column, and in
  /// "blocks" the array does. Under any other name it is a listing of its own, with a row for each
  /// entry.
  std::string listing;
  std::string noun;       ///< What one entry is.
  std::string title{};    ///< Of its section of the report.
  std::string text{};     ///< What that says of it.
  std::string help{};     ///< What the listing holds.
  std::string absence{};  ///< Why a fit may lack it.
  /// Entries in their variables' own units are ranked by their size over their interval's width.
  bool has_units = false;
  std::map<std::string, std::string> captions{};  ///< For places on the other axis.
};

/// A link counts as strong if its correlation is above this, which for one edge is 0.02 nats.
inline constexpr double kDefaultLeastLink = 0.2;

/// What a network's arrays are made for.
struct TallyRequest {
  const std::vector<std::string>& variables;
  const Partition& groups;
  double least_link = kDefaultLeastLink;
};

/// A summary of a network. Chains measure it at each iteration, and keep its distribution. One that
/// an observation model keeps has only `tables`.
struct Tally {
  std::vector<SummaryTable> tables;
  std::string name{};  ///< Its field in a saved chain.
  /// How many values it measures in a network with these groups. 0 if it does not apply.
  int (*series)(const Partition& groups) = [](const Partition&) { return 0; };
  Matrix (*measure)(const NetworkState& state) = nullptr;
  /// The arrays of the result, from the distributions of those values.
  std::vector<LabelledArray> (*summarise)(const Distributions& values,
                                          const TallyRequest& request) = nullptr;

  /// Whether it measures each block of the groups, and not each variable. That costs more, so
  /// chains do it at some iterations only, and leave it to the stored draws if the blocks are many
  /// or move.
  bool is_by_block = false;

  /// Whether a chain keeps it for these groups.
  bool is_kept(const Partition& groups, bool are_learnt) const;
  /// How many iterations the one of this number, from 1, stands for. 0 if it is not measured.
  std::int64_t span_of(std::int64_t iteration) const;
  /// measure() of a stored draw. Throws NumericalError if it is K, and not positive definite.
  Matrix measure_draw(const Matrix& values, const Partition& groups) const;
};

Tally centrality_tally();
/// It measures a column of each block's conditional mutual information, and one of its correlation.
Tally link_tally();

/// Every tally, in the order in which they are shown.
const std::vector<Tally>& tallies();

/// The posterior mean and the central 95% interval of each series, as the arrays `name`,
/// `name`_lower and `name`_upper. `arrange` lays one such number for each series along `axes`.
std::vector<LabelledArray> estimate_arrays(const std::string& name, const std::vector<Axis>& axes,
                                           const Distributions& values,
                                           const std::function<Matrix(const Vector&)>& arrange);

/// The listings that a fit may have, with what each holds.
std::vector<std::pair<std::string, std::string>> fit_listings();

}  // namespace blockggm
