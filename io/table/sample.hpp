#pragma once

#include <string>
#include <vector>

#include "core/table/names.hpp"
#include "io/table/records.hpp"
#include "io/table/text/cells.hpp"

// What can be told of a table from its first records.

namespace blockggm {

/// Whether `record` has `width` fields, or more that are empty.
inline bool has_width(const TableRecord& record, int width) {
  return static_cast<int>(record.fields.size()) >= width && record.filled() <= width;
}

/// Throws Refusal, with this `remedy`, unless it has.
void require_width(const TableRecord& record, int width, const RecordSource& source,
                   const std::string& remedy = {});

/// Whether `values` rise throughout or fall throughout.
bool is_monotone(const std::vector<double>& values);
/// Whether each step is the first one, up to the rounding of a printed grid.
bool is_evenly_spaced(const std::vector<double>& values);

/// The most usual number of fields, with rows of numbers counting for more than rows of text.
int usual_width(TableSample sample);

/// The field that holds the most of the `known` names, and so says whom each record is about.
int field_with_most(const NameIndex& known, TableSample records);

/// A parser with the decimal mark that the options give or the cells show. Throws Refusal if
/// every cell with a comma could have a thousands separator, and nothing else decides.
CellParser detect_cell_parser(TableSample sample, const TableOptions& options,
                              const std::string& name);

struct ColumnProfile {
  std::vector<double> numbers;
  std::vector<std::string> words;  ///< The distinct cells that are text, in order of appearance.
  int texts = 0;                   ///< The number of cells that are text.
  int empty = 0;
  int rows = 0;

  bool is_blank() const { return empty == rows; }
  bool is_text() const { return texts > 0 && numbers.empty(); }
  bool is_integer() const;
  /// Whether it holds whole numbers that rise from row to row, with no cell missing.
  bool is_rising() const;
  /// Whether they rise by one.
  bool is_counter() const;
  /// Whether they do so from 0 or 1.
  bool is_index() const { return is_counter() && numbers.front() <= 1; }
  /// Whether it holds numbers that rise throughout, or fall throughout, with no cell missing.
  bool is_ordered() const;
  bool has_repeats() const;
};

/// A profile of each column, from the records that have this width.
std::vector<ColumnProfile> profile_columns(TableSample sample, int width, const CellParser& parser);

}  // namespace blockggm
