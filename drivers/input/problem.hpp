#pragma once

#include <optional>
#include <string>

#include "core/table/limits.hpp"
#include "drivers/input/covariates.hpp"
#include "drivers/input/groups.hpp"
#include "drivers/input/prior.hpp"

namespace blockggm {

/// What the table of `fit` holds, and how it is prepared.
struct DataOptions {
  bool scatter = false;                           ///< --scatter
  bool covariance = false;                        ///< --covariance
  bool correlation = false;                       ///< --correlation
  std::optional<double> n;                        ///< --n, which goes with those three.
  Preparation preparation;                        ///< --no-center, --no-scale and --drop-incomplete
  std::string model = row_models().front().name;  ///< --model
  bool log_ratios = false;                        ///< --clr
  bool nearest_correlation = false;               ///< --nearest-correlation
  std::optional<int> most_variable;               ///< --most-variable
};

struct InputOptions {
  TableOptions table;
  GroupOptions groups;
  PriorOptions prior;
  DataOptions data;
  CovariateOptions covariates;
  /// If given, it sees the spec of a table of rows before they are read, and may wrap their source.
  std::function<void(const ProblemSpec&, RowSource&)> on_rows{};
};

/// prepare(), with its findings added to `remarks` in the program's words, even if it throws.
Problem prepare_with_remarks(const ProblemSpec& spec, Data data, Remarks& remarks);

/// Reads the table at `source` once, with the files that the options name, and returns the
/// validated problem. Throws InputError; `remarks` then holds what was understood until then.
Problem read_problem(const std::string& source, const InputOptions& options, Remarks& remarks);

}  // namespace blockggm
