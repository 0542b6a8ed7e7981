#include "io/table/workbook/xml.hpp"

#include <expat.h>

#include "core/base/finding.hpp"

namespace blockggm {
namespace {

constexpr std::size_t kLongestXmlText = 1 << 20;
constexpr int kDeepestXml = 100;

std::string_view without_prefix(std::string_view name) {
  return name.substr(name.find(':') + 1);
}

}  // namespace

std::string XmlEvent::attribute(std::string_view name) const {
  for (const auto& [key, value] : attributes) {
    if (key == name) return value;
  }
  return "";
}

XmlReader::XmlReader(ZipPart part)
    : part_(std::move(part)), parser_(XML_ParserCreate(nullptr), XML_ParserFree) {
  if (!parser_) throw std::bad_alloc();
  XML_SetUserData(parser_.get(), this);
  XML_SetElementHandler(
      parser_.get(),
      [](void* self, const char* name, const char** attributes) {
        auto& reader = *static_cast<XmlReader*>(self);
        if (++reader.depth_ > kDeepestXml) reader.stop("its elements nest too deeply");
        XmlEvent& event = reader.add(XmlEvent::Kind::kStart, without_prefix(name));
        for (; *attributes != nullptr; attributes += 2) {
          event.attributes.emplace_back(without_prefix(attributes[0]), attributes[1]);
        }
      },
      [](void* self, const char* name) {
        auto& reader = *static_cast<XmlReader*>(self);
        --reader.depth_;
        reader.add(XmlEvent::Kind::kEnd, without_prefix(name));
      });
  XML_SetCharacterDataHandler(parser_.get(), [](void* self, const char* text, int size) {
    static_cast<XmlReader*>(self)->add(XmlEvent::Kind::kText, std::string_view(text, size));
  });
  XML_SetStartDoctypeDeclHandler(
      parser_.get(), [](void* self, const char*, const char*, const char*, int) {
        static_cast<XmlReader*>(self)->stop("it declares a document type, which no workbook does");
      });
}

XmlEvent& XmlReader::add(XmlEvent::Kind kind, std::string_view text) {
  if (size_ == events_.size()) events_.emplace_back();
  XmlEvent& event = events_[size_++];
  event.kind = kind;
  event.text = text;
  event.attributes.clear();
  return event;
}

void XmlReader::stop(const char* fault) {
  fault_ = fault;
  XML_StopParser(parser_.get(), XML_FALSE);
}

void XmlReader::parse_more() {
  size_ = position_ = 0;
  for (std::size_t fed = 0; size_ == 0 && !is_ended_;) {
    const std::string bytes = part_.read();
    is_ended_ = bytes.empty();
    fed += bytes.size();
    if (fed > kLongestXmlText) {
      fault_ = "one tag is longer than the limit of 1 MiB";
    } else if (XML_Parse(parser_.get(), bytes.data(), static_cast<int>(bytes.size()),
                         is_ended_ ? 1 : 0) == XML_STATUS_OK) {
      continue;
    }
    throw Refusal("damaged-file",
                  part_.name() + " is damaged: " +
                      (fault_ ? fault_ : XML_ErrorString(XML_GetErrorCode(parser_.get()))));
  }
}

const XmlEvent* XmlReader::next() {
  if (position_ == size_) parse_more();
  return position_ < size_ ? &events_[position_++] : nullptr;
}

std::string XmlReader::content_of(const std::string& name) {
  std::string text;
  bool is_in_text = name == "v";
  bool is_in_guide = false;
  for (const XmlEvent* event = next(); event && !event->ends(name); event = next()) {
    if (event->starts("t") || event->ends("t")) is_in_text = event->starts("t");
    if (event->starts("rPh") || event->ends("rPh")) is_in_guide = event->starts("rPh");
    if (event->kind == XmlEvent::Kind::kText && is_in_text && !is_in_guide) text += event->text;
    if (text.size() > kLongestXmlText)
      throw Refusal("too-large",
                    part_.name() + " has a cell that is longer than the limit of 1 MiB");
  }
  return text;
}

}  // namespace blockggm
