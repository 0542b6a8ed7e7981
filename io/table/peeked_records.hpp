#pragma once

#include "io/table/layout/sample.hpp"

namespace blockggm {

/// The records of a source, of which the first can be looked at beforehand and others can be put
/// back. It leaves out the lines of TableOptions::skip_lines.
class PeekedRecords final : public RecordSource {
 public:
  explicit PeekedRecords(std::unique_ptr<RecordSource> source);

  /// The first records, up to the limits of a sample.
  TableSample sample() const { return sample_; }
  /// Whether those are all.
  bool is_whole() const { return is_whole_; }
  /// Passes over the first `records` of the sample.
  void start_at(std::size_t records) { position_ = records; }
  /// Makes `record` the next.
  void put_back(TableRecord record) { returned_.push_back(std::move(record)); }
  /// Starts again, which only a whole sample can.
  void rewind();

  bool next(TableRecord& record) override;
  const TableOptions& options() const override { return source_->options(); }
  TableRecord leading_comment() const override { return source_->leading_comment(); }
  std::string unit() const override { return source_->unit(); }
  std::string format() const override { return source_->format(); }
  std::string advice() const override { return source_->advice(); }
  void report(Remarks& remarks) const override { source_->report(remarks); }

 private:
  bool read(TableRecord& record);

  std::unique_ptr<RecordSource> source_;
  std::vector<TableRecord> sample_;
  std::vector<TableRecord> returned_;
  std::size_t position_ = 0;
  bool is_whole_ = false;
};

}  // namespace blockggm
