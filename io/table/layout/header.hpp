#pragma once

#include "io/table/plan.hpp"
#include "io/table/sample.hpp"

namespace blockggm {

/// What the functions that judge a table's layout share.
struct LayoutContext {
  const std::string& name;  ///< Of the file.
  const TableOptions& options;
  const CellParser& parser;
  TableKind kind;
  int width;  ///< The number of fields of a row.
  Findings& findings;

  bool is_transposed() const { return kind != TableKind::kMatrix && options.transpose == true; }
};

struct TableHead {
  /// One for each field of a row, or none without a header. Above row names it may be empty.
  std::vector<std::string> names;
  std::size_t first_row = 0;  ///< The first record of the sample that is data.
};

/// Tells the titles, the header and a row of units from the data, and remarks on what it skips.
/// Throws Refusal, naming the option that settles it, where that cannot be told.
TableHead find_head(TableSample sample, const TableRecord& leading_comment,
                    const LayoutContext& context);

}  // namespace blockggm
