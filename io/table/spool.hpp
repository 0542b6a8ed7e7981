#pragma once

#include <cstdio>
#include <memory>
#include <string>

namespace blockggm {

/// A temporary file without a name, which is written once and then read once. It holds what must be
/// seen whole before it is used, and may be too large for memory. Throws Refusal.
class Spool {
 public:
  /// `name` is that of the table.
  explicit Spool(std::string name);

  void write(const void* bytes, std::size_t size);
  /// Ends the writing.
  void rewind();
  /// Returns false at the end.
  bool read(void* bytes, std::size_t size);

 private:
  [[noreturn]] void fail() const;

  std::string name_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
};

}  // namespace blockggm
