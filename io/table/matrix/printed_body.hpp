#pragma once

#include "io/table/matrix/printed_row.hpp"

namespace blockggm {

/// The rows of a printed matrix, without its title, notes, means and standard deviations.
struct PrintedBody {
  std::vector<PrintedRow> rows;      ///< Those with numbers.
  std::vector<std::string> header;   ///< Empty if there is none, or if it only numbers the columns.
  bool has_empty_corner = false;     ///< Whether the header has no name above the labels.
  std::optional<std::string> above;  ///< The label of a row without numbers right above them.
  std::optional<std::string> below;
};

/// Reads all of `source`. Throws Refusal if it is too large.
PrintedBody read_printed_body(RecordSource& source, Findings& findings);

}  // namespace blockggm
