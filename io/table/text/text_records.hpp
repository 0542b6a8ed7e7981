#pragma once

#include <deque>

#include "io/table/records.hpp"
#include "io/table/text/genomic.hpp"
#include "io/table/text/lines.hpp"

namespace blockggm {

/// The records of delimited text. It reads ahead only as far as it needs to tell the delimiter.
class TextRecords final : public RecordSource {
 public:
  TextRecords(const std::string& source, const TableOptions& options, CellContent content);

  bool next(TableRecord& record) override;
  const TableOptions& options() const override { return options_; }
  TableRecord leading_comment() const override;
  std::string format() const override;
  void report(Remarks& remarks) const override;

 private:
  /// A line, joined to the following ones where a quoted field holds line ends.
  struct JoinedLine {
    std::int64_t number = 0;
    std::string text;
  };

  bool read_line(JoinedLine& line);
  void join_quoted(JoinedLine& line);
  void read_ahead();

  std::string name_;
  TableOptions options_;
  char delimiter_ = ',';
  LineReader lines_;
  GenomicFormat genomic_;
  std::deque<JoinedLine> ahead_;
  JoinedLine current_;
  JoinedLine leading_comment_;
  bool has_begun_ = false;
  std::int64_t blank_rows_ = 0;
  std::int64_t comments_ = 0;
};

}  // namespace blockggm
