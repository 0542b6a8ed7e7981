#pragma once

#include <cstdint>
#include <memory>
#include <string>

struct gzFile_s;

namespace blockggm {

/// The bytes of a file or of standard input ("-"), unpacked if they are gzipped. Throws Refusal
/// if they cannot be read, or belong to a format that is not text, such as a workbook.
class ByteStream {
 public:
  explicit ByteStream(const std::string& source);

  /// The next bytes: 64 KiB but for the last, and none at the end.
  std::string read();
  bool is_gzipped() const;

 private:
  std::string name_;
  std::unique_ptr<gzFile_s, int (*)(gzFile_s*)> file_;
  bool at_start_ = true;
  std::uintmax_t unpacked_ = 0;
};

}  // namespace blockggm
