#include "io/table/workbook/workbook.hpp"

#include <cstdlib>
#include <filesystem>
#include <map>

#include "core/base/finding.hpp"
#include "core/table/limits.hpp"
#include "io/table/workbook/xml.hpp"

namespace blockggm {
namespace {

constexpr std::uint64_t kMaxIndexPartBytes = 1 << 26;

/// The parts that one part refers to.
struct PartLinks {
  struct Link {
    std::string type;  // The last word of its address, such as "worksheet".
    std::string part;
  };
  std::map<std::string, Link> by_id;

  PartLinks(const ZipArchive& archive, const std::filesystem::path& part) {
    const std::filesystem::path folder = part.parent_path();
    const std::string name = folder / "_rels" / (part.filename().string() + ".rels");
    if (!archive.has(name)) return;
    XmlReader xml(archive.open(name, kMaxIndexPartBytes));
    while (const XmlEvent* event = xml.next()) {
      if (!event->starts("Relationship")) continue;
      const std::string type = event->attribute("Type");
      by_id[event->attribute("Id")] = {
          type.substr(type.rfind('/') + 1),
          (folder / event->attribute("Target")).lexically_normal().relative_path()};
    }
  }

  std::string first_of_type(std::string_view type) const {
    for (const auto& entry : by_id) {
      if (entry.second.type == type) return entry.second.part;
    }
    return "";
  }
};

/// Whether a number format shows a date. A time of day or a duration alone stays a number.
bool is_date_format(std::string_view code) {
  std::string letters;
  for (std::size_t i = 0; i < code.size(); ++i) {
    if (code[i] == '"' || code[i] == '[') {
      const std::size_t end = std::min(code.find(code[i] == '"' ? '"' : ']', i + 1), code.size());
      if (code.substr(i, end - i).find_first_not_of("[hHmMsS") == code.npos && code[i] == '[')
        letters += 'h';  // Elapsed time.
      i = end;
    } else if (code[i] == '\\' || code[i] == '_' || code[i] == '*') {
      ++i;
    } else {
      letters += code[i];
    }
  }
  const auto has = [&](const char* any) { return letters.find_first_of(any) != letters.npos; };
  // Beside hours or seconds, m stands for minutes.
  return (has("dDyY") || (has("mM") && !has("hHsS0"))) && !has("#?") &&
         letters.find("Standard") == letters.npos;
}

std::vector<bool> read_date_styles(XmlReader& xml) {
  std::map<long, bool> is_date;
  for (const long built_in : {14, 15, 16, 17, 22, 27, 28, 29, 30, 31, 36, 50, 51,
                              52, 53, 54, 55, 56, 57, 58, 71, 72, 73, 74, 77, 81}) {
    is_date[built_in] = true;
  }
  std::vector<bool> styles;
  bool is_in_cell_styles = false;
  while (const XmlEvent* event = xml.next()) {
    const long format = std::strtol(event->attribute("numFmtId").c_str(), nullptr, 10);
    if (event->starts("numFmt")) is_date[format] = is_date_format(event->attribute("formatCode"));
    if (event->starts("cellXfs")) is_in_cell_styles = true;
    if (event->ends("cellXfs")) break;
    if (is_in_cell_styles && event->starts("xf")) styles.push_back(is_date[format]);
  }
  return styles;
}

std::vector<std::string> read_shared_strings(XmlReader& xml, const std::string& file) {
  std::vector<std::string> strings;
  while (const XmlEvent* event = xml.next()) {
    if (event->starts("si")) strings.push_back(xml.content_of("si"));
    if (strings.size() > kMaxSharedStrings) {
      throw Refusal("too-large", file + " has more distinct texts than the limit",
                    "export the sheet as CSV");
    }
  }
  return strings;
}

}  // namespace

Workbook::Workbook(const ZipArchive& archive) {
  const std::string main = PartLinks(archive, "").first_of_type("officeDocument");
  if (main.ends_with(".xml")) {
    const PartLinks links(archive, main);
    XmlReader xml(archive.open(main, kMaxIndexPartBytes));
    while (const XmlEvent* event = xml.next()) {
      if (event->is_true("date1904")) first_day = -24'107;
      if (event->is_true("fullCalcOnLoad")) awaits_calculation = true;
      if (!event->starts("sheet")) continue;
      const auto link = links.by_id.find(event->attribute("id"));
      if (link == links.by_id.end() || link->second.type != "worksheet") continue;
      sheets.push_back({event->attribute("name"), link->second.part,
                        event->attribute("state").ends_with("idden")});
    }
    if (const std::string part = links.first_of_type("styles"); archive.has(part)) {
      XmlReader styles(archive.open(part, kMaxIndexPartBytes));
      is_date_style = read_date_styles(styles);
    }
    if (const std::string part = links.first_of_type("sharedStrings"); archive.has(part)) {
      XmlReader texts(archive.open(part, kMaxSharedStringBytes));
      strings = read_shared_strings(texts, archive.path());
    }
  }
  if (!sheets.empty()) return;
  throw Refusal(
      "foreign-format", archive.path() + " is a zip archive, but no .xlsx workbook",
      "if it is .ods or .xlsb, save it as .xlsx or export the sheet as CSV; otherwise unpack it");
}

}  // namespace blockggm
