#pragma once

#include <functional>

#include "io/table/reader.hpp"

namespace blockggm {

struct CovariateOptions {
  std::vector<std::string> names;        ///< --covariates: columns, or one file.
  std::string file;                      ///< --covariate-file
  std::vector<std::string> categorical;  ///< --categorical

  bool is_given() const { return !names.empty() || !file.empty(); }
  /// The same with a file that `names` holds moved to `file`.
  CovariateOptions resolved() const;
};

/// What ProblemSpec::covariates takes, for a reader that has given no row yet and whose options
/// name any covariates in its own table. `reader` and `remarks` must outlive the result.
std::function<CovariateColumns()> covariate_source(const CovariateOptions& options,
                                                   const TableOptions& table, TableReader& reader,
                                                   Remarks& remarks);

}  // namespace blockggm
