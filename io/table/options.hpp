#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace blockggm {

/// What the user says of a table's form. Whatever is left unset is worked out from the file.
struct TableOptions {
  std::optional<char> delimiter;  ///< A space stands for any run of blanks.
  std::optional<char> decimal;    ///< '.' or ','.
  std::string encoding;           ///< A name that iconv knows. A byte-order mark overrides it.
  std::optional<bool> header;
  /// Whether the first column labels the rows. False also keeps columns that look like an index.
  std::optional<bool> row_names;
  std::string label_column;  ///< The one that labels the rows, if it is not the first.
  /// Whether the rows are variables and the columns observations. False also says that they are
  /// not.
  std::optional<bool> transpose;
  int annotations = 0;  ///< The columns after the first that the format says are not data.
  std::string sheet;    ///< Or member of a transport file: its name, or its number from 1.
  std::vector<std::int64_t> skip_lines;  ///< By TableRecord::line.
  int skip = 0;                          ///< Lines to pass over at the top.
  std::vector<std::string> select;       ///< The columns to read, in this order. None means all.
  std::vector<std::string> drop;
  std::vector<std::string> covariates;  ///< Columns that are set aside, and may hold text.
  std::vector<std::string> keys;  ///< Those of people and time, which are set aside after them.
  /// Marks of a missing cell, besides empty, NA and NaN. COLUMN=MARK holds for one column.
  std::vector<std::string> missing;
  std::vector<std::string> levels;  ///< Ordered answers in words.
  /// Whether each row holds one value, so that no label marks a summary and no column is missed.
  bool is_long = false;
  /// The delimiter, decimal mark and encoding only settle what the file itself leaves open.
  bool tentative = false;

  /// The options for a file that goes with this table, such as its groups, grid or prior.
  TableOptions companion() const {
    TableOptions result;
    result.delimiter = delimiter;
    result.decimal = decimal;
    result.encoding = encoding;
    result.tentative = true;
    return result;
  }
};

}  // namespace blockggm
