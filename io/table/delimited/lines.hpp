#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "core/base/finding.hpp"
#include "core/base/words.hpp"
#include "io/table/delimited/bytes.hpp"
#include "io/table/delimited/converter.hpp"
#include "io/table/options.hpp"

namespace blockggm {

/// The lines of a text file as UTF-8, whatever its encoding and line ends. Without a byte-order
/// mark or an option, bytes that are not UTF-8 are read as Windows-1252. Throws Refusal.
class LineReader {
 public:
  LineReader(const std::string& source, const TableOptions& options);

  /// Overwrites `line` with the next one, without its end, or returns false at the end of the file.
  bool next(std::string& line);
  /// The number of the last line read, from 1.
  std::int64_t number() const { return number_; }

  /// ", gzip, UTF-16LE" and the like; nothing for plain UTF-8.
  std::string format() const;
  void report(Findings& findings) const;

 private:
  void append(std::string_view bytes);
  bool refill();
  void repair(std::string& line);
  [[noreturn]] void fail(const char* code, const std::string& cause, const char* remedy = "") const;

  std::string name_;
  ByteStream bytes_;
  std::string encoding_;                    // Of the whole file; empty for UTF-8.
  std::optional<Utf8Converter> converter_;  // From that encoding.
  std::string fallback_;                    // The user's word on lines that are not UTF-8.
  bool is_undecodable_ = false;             // From the end of the buffer on.
  std::string buffer_;
  std::size_t position_ = 0;
  bool after_return_ = false;
  std::int64_t number_ = 0;
  std::int64_t first_guessed_line_ = 0;
};

}  // namespace blockggm
