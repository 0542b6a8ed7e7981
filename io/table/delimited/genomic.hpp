#pragma once

#include <string>
#include <string_view>

#include "io/table/records.hpp"

namespace blockggm {

/// Recognises the wrappings of genomic tables, which have their variables in rows: GEO's series
/// matrices and SOFT data sets, GCT 1.2 and 1.3, and the tables of QIIME and BIOM. It sees every
/// line of a text file in turn, and leaves any other file alone. Throws Refusal.
class GenomicFormat {
 public:
  enum class Use { kAsUsual, kSkip, kRow };

  explicit GenomicFormat(std::string name) : name_(std::move(name)) {}

  Use use_of(std::string_view line, std::int64_t number);
  /// At the end of the file: checks that the table was whole.
  void finish() const;

  /// Completes the options with what the format says, once the header has been seen.
  void settle(TableOptions& options) const;
  /// Checks a row's width against the declared one.
  void check(const TableRecord& record) const;
  /// Whether a quoted field may go on in the next line. In GEO and GCT a quote may be mere text.
  bool may_break_rows() const { return kind_ != Kind::kGeo && kind_ != Kind::kGct; }
  /// "GCT, " and the like; nothing for any other file.
  std::string title() const;

 private:
  enum class Kind { kUndecided, kOther, kGeo, kGct, kQiime };
  enum class Stage { kPreamble, kHeader, kRows, kEnded };

  Use use_of_first(std::string_view line);
  void read_dimensions(std::string_view line, std::int64_t number);

  std::string name_;
  Kind kind_ = Kind::kUndecided;
  Stage stage_ = Stage::kPreamble;
  bool has_tabs_ = false;
  bool is_new_gct_ = false;
  std::int64_t rows_ = 0;
  int declared_rows_ = 0;
  int declared_columns_ = 0;
  int annotation_columns_ = 0;
  int annotation_rows_ = 0;  // Still to come.
};

}  // namespace blockggm
