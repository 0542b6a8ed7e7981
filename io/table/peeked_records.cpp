#include "io/table/peeked_records.hpp"

#include <algorithm>

#include "io/table/limits.hpp"

namespace blockggm {

PeekedRecords::PeekedRecords(std::unique_ptr<RecordSource> source) : source_(std::move(source)) {
  std::size_t cells = 0;
  std::size_t bytes = 0;
  for (TableRecord record;
       sample_.size() < kSampleRows && cells < kSampleCells && bytes < kSampleBytes;) {
    is_whole_ = !read(record);
    if (is_whole_) break;
    cells += record.fields.size();
    for (const std::string& field : record.fields) bytes += field.size();
    sample_.push_back(record);
  }
}

bool PeekedRecords::read(TableRecord& record) {
  while (source_->next(record)) {
    if (std::ranges::count(options().skip_lines, record.line) == 0) return true;
  }
  return false;
}

void PeekedRecords::rewind() {
  position_ = 0;
  returned_.clear();
}

bool PeekedRecords::next(TableRecord& record) {
  if (!returned_.empty()) {
    record = std::move(returned_.back());
    returned_.pop_back();
  } else if (position_ < sample_.size()) {
    record = sample_[position_++];
  } else {
    return !is_whole_ && read(record);
  }
  return true;
}

}  // namespace blockggm
