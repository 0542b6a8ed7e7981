#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "io/table/options.hpp"
#include "io/table/remarks.hpp"

namespace blockggm {

/// One row of a file, as trimmed UTF-8 fields without their quotes.
struct TableRecord {
  std::int64_t line = 0;  ///< Counted from 1.
  std::vector<std::string> fields;
  int quoted = 0;  ///< How many of the fields had quotes.

  /// The number of fields up to the last that is not empty.
  int filled() const {
    auto size = static_cast<int>(fields.size());
    while (size > 0 && fields[size - 1].empty()) --size;
    return size;
  }
};

/// The rows of a file, without its blank and comment lines.
class RecordSource {
 public:
  virtual ~RecordSource() = default;

  /// Overwrites `record` with the next one, or returns false at the end.
  virtual bool next(TableRecord& record) = 0;

  /// The user's options, completed with what the file has settled: at least the delimiter.
  virtual const TableOptions& options() const = 0;
  /// The last comment above the first record, where NumPy writes the column names.
  virtual TableRecord leading_comment() const { return {}; }
  /// What TableRecord::line counts.
  virtual std::string unit() const { return "line"; }
  /// The file's format in a few words.
  virtual std::string format() const = 0;
  /// What else the file holds that the user may have meant, for the end of an error message.
  virtual std::string advice() const { return ""; }
  /// Tells what was passed over or guessed so far.
  virtual void report(Remarks& /*remarks*/) const {}
};

/// Whether the cells are mostly numbers, which helps to tell the delimiter.
enum class CellContent { kNumbers, kText };

/// Opens a text file, a gzipped one, "-" for standard input, FILE.h5:/path, a workbook as FILE.xlsx
/// or FILE.xlsx:SHEET, or a file of SPSS, Stata or SAS. Throws InputError.
std::unique_ptr<RecordSource> open_records(const std::string& source, const TableOptions& options,
                                           CellContent content);

/// How messages refer to `source`.
inline std::string source_name(const std::string& source) {
  return source == "-" ? "standard input" : source;
}

}  // namespace blockggm
