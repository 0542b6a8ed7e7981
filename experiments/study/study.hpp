#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/analysis/prepare.hpp"
#include "core/analysis/sampling.hpp"
#include "experiments/simulation/scenario.hpp"

namespace blockggm {

/// One competitor in a study.
struct StudyMethod {
  std::string name;
  bool grouped = true;  ///< Otherwise each variable is a group of its own.
  std::string block_prior = block_prior_kinds().front().name;
  std::optional<GroupLearning> learn_groups;
  std::optional<int> max_groups;
  std::optional<BlockDensity> density;
  RowModel model = row_models().front();  ///< Curves always get the curve model.
  bool drop_incomplete = false;
  SamplingSpec sampling;

  SamplerKind sampler() const { return sampling.sampler.value_or(SamplerKind::kCollapsed); }
};

/// Scenarios × replicates × methods. Every method sees the same data.
struct Study {
  std::string text;  ///< Of its file.
  std::vector<Scenario> scenarios;
  int replicates = 1;
  std::optional<std::uint64_t> seed;  ///< To use unless the command line gives one.
  /// The priors of every fit: K | G ~ G-Wishart(shape, inverse_scale · I).
  GraphPrior graph_prior;
  double shape = 3;
  double inverse_scale = 1;
  double bfdr = 0.05;  ///< The level at which graphs are selected.
  std::vector<StudyMethod> methods;
  /// What in the file is allowed but looks like a mistake, with its place.
  std::vector<std::string> warnings;
};

/// Reads the text of a study file (docs/studies.md). Throws InputError naming `file`, the line
/// and the cause.
Study parse_study(std::string_view text, const std::string& file);

/// collapsed, collapsed-edges, sparse, learnt-groups, bdrj, drj and birth-death, with default
/// settings.
std::vector<StudyMethod> standard_methods();

/// The methods called `names`, in that order: the study's own, or else the standard ones. Throws
/// InputError, listing the choices, on an unknown or repeated name.
std::vector<StudyMethod> select_methods(const Study& study, const std::vector<std::string>& names);

/// What `method` fits to the data of a scenario. Columns are neither centred nor scaled, unless
/// their margins are not normal.
ProblemSpec study_spec(const Study& study, const StudyMethod& method, const Scenario& scenario);

/// A table such as Simulation::table, which must outlive the result.
Data study_data(const Scenario& scenario, const Matrix& table);

}  // namespace blockggm
