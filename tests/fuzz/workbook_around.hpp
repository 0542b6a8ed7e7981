#pragma once

#include <zlib.h>

#include <map>
#include <string>
#include <vector>

namespace blockggm::test {

/// A zip archive that stores `parts` without packing them.
inline std::string stored_zip(const std::map<std::string, std::string>& parts) {
  const auto number = [](std::size_t value, int bytes) {
    std::string text;
    for (; bytes > 0; --bytes, value >>= 8) text += static_cast<char>(value & 0xFF);
    return text;
  };
  std::string body;
  std::string index;
  for (const auto& [name, content] : parts) {
    const uLong sum = crc32(0, reinterpret_cast<const Bytef*>(content.data()), content.size());
    const std::string facts = number(20, 10) + number(sum, 4) + number(content.size(), 4) +
                              number(content.size(), 4) + number(name.size(), 4);
    index.append("PK\1\2")
        .append(number(20, 2))
        .append(facts)
        .append(10, '\0')
        .append(number(body.size(), 4))
        .append(name);
    body.append("PK\3\4").append(facts).append(name).append(content);
  }
  return body + index + "PK\5\6" + number(0, 4) + number(parts.size(), 2) +
         number(parts.size(), 2) + number(index.size(), 4) + number(body.size(), 4) + number(0, 2);
}

/// Checksums keep a fuzzer's changes from reaching the XML of a workbook. So an input that starts
/// with <row stands for a workbook whose sheet, texts and styles are all that XML.
inline std::string with_any_workbook_around(const std::string& input) {
  if (!input.starts_with("<row")) return input;
  return stored_zip(
      {{"_rels/.rels", "<Relationship Type='officeDocument' Target='w.xml'/>"},
       {"_rels/w.xml.rels",
        "<r><Relationship Id='1' Type='worksheet' Target='s'/><Relationship Id='2' Type='styles' "
        "Target='s'/><Relationship Id='3' Type='sharedStrings' Target='s'/></r>"},
       {"w.xml", "<sheet name='a' id='1'/>"},
       {"s", "<w>" + input + "</w>"}});
}

/// A sheet's row of numbers, or of texts where they start with a letter.
inline std::string sheet_row(const std::vector<std::string>& cells,
                             const std::string& attributes = "") {
  std::string xml = "<row" + attributes + ">";
  for (const std::string& cell : cells) {
    xml += cell >= "A" ? "<c t='inlineStr'><is><t>" + cell + "</t></is></c>"
                       : "<c><v>" + cell + "</v></c>";
  }
  return xml + "</row>";
}

}  // namespace blockggm::test
