#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "core/base/finding.hpp"
#include "core/base/words.hpp"
#include "io/table/options.hpp"
#include "io/table/plan.hpp"
#include "io/table/text/cells.hpp"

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

using TableSample = std::span<const TableRecord>;

/// "FILE, line 3", with which a message about one record begins.
std::string place_in(const std::string& file, std::int64_t line, std::string_view unit = "line");

/// The rows of a file, without its blank and comment lines and those of TableOptions::skip_lines.
/// The first can be looked at beforehand, and others can be put back. Each format implements
/// read().
class RecordSource {
 public:
  virtual ~RecordSource() = default;

  /// Overwrites `record` with the next one, or returns false at the end.
  bool next(TableRecord& record);
  /// The first records, up to the limits of a sample.
  TableSample sample();
  /// Whether those are all.
  bool is_whole() const { return is_whole_; }
  /// Goes on from this record of the sample. Only a whole sample can go back.
  void start_at(std::size_t record);
  /// Makes `record` the next.
  void put_back(TableRecord record) { returned_.push_back(std::move(record)); }

  /// How messages refer to the file.
  const std::string& name() const { return name_; }
  /// What TableRecord::line counts.
  const std::string& unit() const { return unit_; }
  std::string place(std::int64_t line) const { return place_in(name_, line, unit_); }
  /// The user's options, completed with what the file has settled: at least the delimiter.
  const TableOptions& options() const { return options_; }
  /// The last comment of `width` fields above the first record, where NumPy and QIIME write the
  /// header.
  virtual TableRecord commented_header(int /*width*/) const { return {}; }
  /// The file's format in a few words.
  virtual std::string format() const = 0;
  /// Tells what was passed over or guessed so far.
  virtual void report(Findings& /*findings*/) const {}
  /// Tells what the file says against the columns that were read, each by its own parser.
  virtual void review(const ColumnPlan& /*plan*/, const std::vector<CellParser>& /*parsers*/,
                      Findings& /*findings*/) const {}

 protected:
  RecordSource(std::string name, std::string unit, TableOptions options)
      : name_(std::move(name)), unit_(std::move(unit)), options_(std::move(options)) {}

  /// Overwrites `record` with the next one of the file, or returns false at its end.
  virtual bool read(TableRecord& record) = 0;

  std::string name_;
  std::string unit_;
  TableOptions options_;
  bool omits_empty_fields_ = false;  ///< At the end of a record. It is then as wide as the sample.

 private:
  bool read_unskipped(TableRecord& record);

  std::vector<TableRecord> sample_;
  std::vector<TableRecord> returned_;
  std::size_t position_ = 0;
  std::size_t padded_width_ = 0;
  bool is_whole_ = false;
};

/// Whether the cells are mostly numbers, which helps to tell the delimiter.
enum class CellContent { kNumbers, kText };

/// Opens a text file, a gzipped one, "-" for standard input, FILE.h5:/path, a workbook as FILE.xlsx
/// or FILE.xlsx:SHEET, or a file of SPSS, Stata or SAS, with FILE.xpt:MEMBER. Throws Refusal.
std::unique_ptr<RecordSource> open_records(const std::string& source, const TableOptions& options,
                                           CellContent content);

/// How messages refer to `source`.
inline std::string source_name(const std::string& source) {
  return source == "-" ? "standard input" : source;
}

}  // namespace blockggm
