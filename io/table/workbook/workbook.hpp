#pragma once

#include <vector>

#include "io/table/workbook/archive.hpp"

namespace blockggm {

/// What the sheets of an .xlsx file share.
struct Workbook {
  struct Sheet {
    std::string name;
    std::string part;
    bool is_hidden = false;
  };

  /// Throws Refusal if `archive` is no such workbook.
  explicit Workbook(const ZipArchive& archive);

  std::vector<Sheet> sheets;  ///< Those of cells, not of charts. There is at least one.
  std::vector<std::string> strings;
  std::vector<bool> is_date_style;
  /// Whether its writer left the formulas for a spreadsheet program to work out.
  bool awaits_calculation = false;
  double first_day = -25'569;  ///< The day that its dates call 0, counted from 1970.
};

}  // namespace blockggm
