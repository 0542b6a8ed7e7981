#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/model/problem.hpp"
#include "core/sampler/settings.hpp"
#include "experiments/scenario.hpp"

namespace blockggm {

/// How a method treats a table. Curves always get the curve model.
enum class Treatment {
  kGaussian,      ///< As Gaussian, imputing any missing cells.
  kCompleteRows,  ///< As Gaussian, without the incomplete rows.
  kCopula
};

/// One competitor in a study.
struct Method {
  std::string name;
  SamplerSettings sampler;
  bool grouped = true;  ///< Otherwise each variable is a group of its own.
  bool sparse = false;  ///< Sparse blocks in place of whole ones.
  std::optional<BlockDensity> density;
  Treatment treatment = Treatment::kGaussian;
  /// Where these are absent, kDefaultChains and default_lengths() hold.
  std::optional<int> chains;
  std::optional<std::int64_t> burn_in;
  std::optional<std::int64_t> iterations;

  void transfer(Archive& archive);
};

/// Scenarios × replicates × methods. Every method sees the same data.
struct Study {
  std::vector<Scenario> scenarios;
  int replicates = 1;
  std::optional<std::uint64_t> seed;  ///< To use unless the command line gives one.
  /// The priors of every fit: K | G ~ G-Wishart(shape, inverse_scale · I).
  GraphPrior graph_prior;
  double shape = 3;
  double inverse_scale = 1;
  double bfdr = 0.05;  ///< The level at which graphs are selected.
  std::vector<Method> methods;
  /// What in the file is allowed but looks like a mistake, with its place. Not saved.
  std::vector<std::string> warnings;

  void transfer(Archive& archive);
};

/// Reads the text of a study file (docs/studies.md). Throws InputError naming `file`, the line
/// and the cause.
Study parse_study(std::string_view text, const std::string& file);

/// collapsed, collapsed-edges, sparse, bdrj, drj and birth-death, with default settings.
std::vector<Method> standard_methods();

/// The methods called `names`, in that order: the study's own, or else the standard ones. Throws
/// InputError, listing the choices, on an unknown or repeated name.
std::vector<Method> select_methods(const Study& study, const std::vector<std::string>& names);

/// What `method` fits to a table such as Simulation::table. Columns are neither centred nor scaled,
/// except that a Gaussian fit to margins that are not normal does both.
Problem study_problem(const Study& study, const Method& method, const Scenario& scenario,
                      const Matrix& table);

/// The same from the scatter matrix of `scenario.n` zero-mean rows. Throws InputError if its size
/// is wrong, or if the method or the scenario needs the rows.
Problem study_problem_from_scatter(const Study& study, const Method& method,
                                   const Scenario& scenario, const Matrix& scatter);

}  // namespace blockggm
