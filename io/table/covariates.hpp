#pragma once

#include "core/analysis/covariates/columns.hpp"
#include "core/base/finding.hpp"
#include "core/base/words.hpp"
#include "io/table/options.hpp"
#include "io/table/text/cells.hpp"

namespace blockggm {

/// For each of `columns`, `general` with those of the `marks` that are COLUMN=MARK for it.
std::vector<CellParser> parsers_of(const std::vector<std::string>& columns,
                                   const CellParser& general,
                                   const std::vector<std::string>& marks);

CovariateColumn::Cell covariate_cell(const std::string& text, const CellParser& parser);

/// The columns `options.covariates` of a table that has a header, or else all but its labels, with
/// a cell for each of the observations' `labels`. The table's own labels are in the column that has
/// most of those. Throws Refusal, naming the file, place and cause.
CovariateColumns read_covariates(const std::string& source, const TableOptions& options,
                                 const std::vector<std::string>& labels, Findings& findings);

}  // namespace blockggm
