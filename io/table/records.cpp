#include "io/table/records.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/table/limits.hpp"

namespace blockggm {

std::string place_in(const std::string& file, std::int64_t line, std::string_view unit) {
  return fmt::format("{}, {} {}", file, unit, line);
}

TableSample RecordSource::sample() {
  if (!sample_.empty()) return sample_;
  std::size_t cells = 0;
  std::size_t bytes = 0;
  for (TableRecord record;
       sample_.size() < kSampleRows && cells < kSampleCells && bytes < kSampleBytes;) {
    is_whole_ = !read_unskipped(record);
    if (is_whole_) break;
    if (omits_empty_fields_) padded_width_ = record.fields.size();
    cells += record.fields.size();
    for (const std::string& field : record.fields) bytes += field.size();
    sample_.push_back(record);
  }
  for (TableRecord& record : sample_)
    record.fields.resize(std::max(record.fields.size(), padded_width_));
  return sample_;
}

bool RecordSource::read_unskipped(TableRecord& record) {
  while (read(record)) {
    record.fields.resize(std::max(record.fields.size(), padded_width_));
    if (std::ranges::count(options_.skip_lines, record.line) == 0) return true;
  }
  return false;
}

void RecordSource::start_at(std::size_t record) {
  position_ = record;
  returned_.clear();
}

bool RecordSource::next(TableRecord& record) {
  if (!returned_.empty()) {
    record = std::move(returned_.back());
    returned_.pop_back();
  } else if (position_ < sample().size()) {
    record = sample_[position_++];
  } else {
    return !is_whole_ && read_unskipped(record);
  }
  return true;
}

}  // namespace blockggm
