#include "io/table/formats.hpp"

#include <array>

namespace blockggm {

BinaryFormat binary_format(std::string_view start) {
  if (start.starts_with("PK\x03\x04")) return BinaryFormat::kWorkbook;
  if (start.starts_with("$FL2") || start.starts_with("$FL3")) return BinaryFormat::kSpss;
  if (start.starts_with("HEADER RECORD*******LIB")) return BinaryFormat::kSasTransport;
  if (start.size() > 32 && start.substr(12).starts_with("\xC2\xEA\x81\x60\xB3\x14\x11\xCF")) {
    return BinaryFormat::kSas;
  }
  // Before version 13 Stata wrote no signature, but its format's number, the byte order and a one.
  const bool is_old_stata = start.size() > 10 && start[0] >= 104 && start[0] <= 115 &&
                            (start[1] == 1 || start[1] == 2) && start[2] == 1;
  if (is_old_stata || start.starts_with("<stata_dta>")) return BinaryFormat::kStata;
  std::string joined(start.substr(0, 512));
  std::erase_if(joined, [](char byte) { return byte == '\r' || byte == '\n'; });
  const bool is_portable = joined.find("SPSSPORT") != joined.npos ||
                           joined.substr(0, 80).find("SPSS PORT FILE") != joined.npos;
  return is_portable ? BinaryFormat::kSpssPortable : BinaryFormat::kNone;
}

std::string format_title(BinaryFormat format) {
  constexpr std::array kTitles{"text file",          "Excel workbook", "SPSS file",
                               "SPSS portable file", "Stata file",     "SAS data set",
                               "SAS transport file"};
  return kTitles.at(static_cast<int>(format));
}

}  // namespace blockggm
