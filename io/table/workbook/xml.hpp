#pragma once

#include <string_view>
#include <vector>

#include "io/table/workbook/archive.hpp"

struct XML_ParserStruct;

namespace blockggm {

/// A tag or a piece of text. Names come without their namespace's prefix.
struct XmlEvent {
  enum class Kind { kStart, kEnd, kText };

  Kind kind = Kind::kText;
  std::string text;  ///< The tag's name, or the text itself.
  std::vector<std::pair<std::string, std::string>> attributes;

  bool starts(std::string_view name) const { return kind == Kind::kStart && text == name; }
  bool ends(std::string_view name) const { return kind == Kind::kEnd && text == name; }
  /// Empty if there is none.
  std::string attribute(std::string_view name) const;
  bool is_true(std::string_view name) const {
    return attribute(name) == "1" || attribute(name) == "true";
  }
};

/// Reads XML an event at a time, through Expat. It refuses a document type, whose entities could
/// multiply the text. Throws Refusal.
class XmlReader {
 public:
  explicit XmlReader(ZipPart part);
  XmlReader(const XmlReader&) = delete;
  XmlReader& operator=(const XmlReader&) = delete;

  /// Valid until the next call, and null at the end.
  const XmlEvent* next();
  /// The value of the element `name`, which has just started: a cell's own text, or else the runs
  /// of its formatted text without their phonetic guides.
  std::string content_of(const std::string& name);

 private:
  void parse_more();
  XmlEvent& add(XmlEvent::Kind kind, std::string_view text);
  void stop(const char* fault);

  ZipPart part_;
  std::unique_ptr<XML_ParserStruct, void (*)(XML_ParserStruct*)> parser_;
  std::vector<XmlEvent> events_;  // The first `size_` are in use, and the others keep their memory.
  std::size_t size_ = 0;
  std::size_t position_ = 0;
  int depth_ = 0;
  bool is_ended_ = false;
  const char* fault_ = nullptr;
};

}  // namespace blockggm
