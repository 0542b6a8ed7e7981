#pragma once

#include <cstdint>
#include <fstream>
#include <map>
#include <string>

struct readstat_parser_s;

namespace blockggm {

/// A file as ReadStat is shown it, without the parts that it would misread.
class FileView {
 public:
  explicit FileView(const std::string& path);

  std::int64_t size() const { return end_ - gap_; }
  /// Up to `size` bytes from `offset`.
  std::string bytes(std::int64_t offset, std::int64_t size);

  /// Leaves only the first `head` bytes, followed by those from `begin` up to `end`.
  void narrow(std::int64_t head, std::int64_t begin, std::int64_t end);
  void replace(std::int64_t offset, char byte) { replaced_[offset] = byte; }

  /// Makes `parser` read this view, which must outlive it.
  void show_to(readstat_parser_s* parser);
  /// The size of the last read of the parser's that met the end of the file, but was not empty.
  std::int64_t remnant() const { return remnant_; }

 private:
  std::ifstream file_;
  std::int64_t head_ = 0;
  std::int64_t gap_ = 0;
  std::int64_t end_;
  std::map<std::int64_t, char> replaced_;
  std::int64_t after_last_read_ = -1;  // A seek would empty the buffer.
  std::int64_t position_ = 0;
  std::int64_t remnant_ = 0;
};

}  // namespace blockggm
