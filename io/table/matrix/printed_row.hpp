#pragma once

#include "io/table/records.hpp"
#include "io/table/text/cells.hpp"

namespace blockggm {

/// One line of a matrix as a paper prints it.
struct PrintedRow {
  struct Entry {
    double value = 0;
    int field = 0;  ///< Its place in the line.
    bool is_bracketed = false;
  };

  /// Where `is_spaced`, blanks separate the fields, so a label or a starred number may be several.
  PrintedRow(const TableRecord& record, bool is_spaced, const CellParser& parser);

  std::int64_t line = 0;
  std::string label;
  std::vector<Entry> entries;
  int words = 0;             ///< The fields that make up the label.
  bool is_indented = false;  ///< Whether its first field is empty.
  bool has_dash = false;     ///< Or another mark in place of a number.
  std::string stray_text;    ///< The first after its numbers.
  std::vector<std::string>
      fields;  ///< Those that are not empty, unless it is a long row of numbers.
};

/// Whether `text` is 3, 3., (3), 3) or [3] for this `number`.
bool is_ordinal(std::string_view text, int number);

/// Removes "1. ", "2. ", ... from the front of `labels` if each has its own number there.
void remove_ordinals(std::vector<std::string>& labels);

}  // namespace blockggm
