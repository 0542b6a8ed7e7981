#pragma once

#include <memory>
#include <string>
#include <string_view>

namespace blockggm {

/// Turns a stream of bytes in some encoding into UTF-8.
class Utf8Converter {
 public:
  /// Throws Refusal if iconv does not know `encoding`.
  explicit Utf8Converter(const std::string& encoding);

  /// Appends the text of `bytes` to `text`, keeping back a letter that they end in the middle of.
  /// Returns false, having appended what came before, at bytes that are no letter.
  bool convert(std::string_view bytes, std::string& text);
  bool is_within_letter() const { return !pending_.empty(); }

 private:
  std::unique_ptr<void, int (*)(void*)> handle_;
  std::string pending_;
};

}  // namespace blockggm
