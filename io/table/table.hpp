#pragma once

#include <string>
#include <vector>

#include "core/base/finding.hpp"
#include "core/base/matrix.hpp"
#include "core/base/words.hpp"
#include "core/table/limits.hpp"
#include "io/table/options.hpp"

// Whole tables in memory. A `source` is whatever open_records() takes.
// All throw Refusal, naming the file, place and cause.

namespace blockggm {

struct Table {
  Matrix values;                     ///< Finite, or NaN for a missing cell.
  std::vector<std::string> columns;  ///< Distinct. x1, x2, ... where the file has no header.
  std::vector<std::string> rows;     ///< Empty where the file has no row names.
  std::vector<std::string> unused;   ///< The named columns that were not read.
  std::vector<std::int64_t> lines;   ///< Of the file's rows.
  bool has_header = false;
};

/// A table whose rows are observations or curves. Row names and identifier columns are set aside,
/// and a first row of numbers that can only be labels, such as wavelengths, is the header.
Table read_table(const std::string& source, const TableOptions& options, Findings& findings);

/// Ones on the diagonal may be left out, or have dashes or reliabilities in their place.
enum class Diagonal { kAny, kOnes };

/// A square matrix with no missing cell, with or without names, or one triangle of it. It need not
/// be symmetric.
/// TableOptions::select and drop apply to its rows as well.
Table read_square_matrix(const std::string& source, const TableOptions& options, Findings& findings,
                         Diagonal diagonal = Diagonal::kAny);

/// The numbers of a table that has one column or one row.
std::vector<double> read_vector(const std::string& source, const TableOptions& options,
                                Findings& findings);

}  // namespace blockggm
