#include "io/export/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <boost/locale/utf.hpp>
#include <cmath>

#include "core/base/matrix.hpp"

namespace blockggm {
namespace {

struct Glyph {
  char32_t code;
  std::string_view bytes;

  bool is_control() const { return code < 0x20 || (code >= 0x7F && code < 0xA0); }

  int width() const {
    constexpr std::array<std::pair<char32_t, char32_t>, 8> kWide = {{{0x1100, 0x115F},
                                                                     {0x2E80, 0xA4CF},
                                                                     {0xAC00, 0xD7A3},
                                                                     {0xF900, 0xFAFF},
                                                                     {0xFF00, 0xFF60},
                                                                     {0xFFE0, 0xFFE6},
                                                                     {0x1F300, 0x1FAFF},
                                                                     {0x20000, 0x3FFFD}}};
    if ((code >= 0x300 && code <= 0x36F) || (code >= 0x200B && code <= 0x200F)) return 0;
    for (const auto& [first, last] : kWide) {
      if (code >= first && code <= last) return 2;
    }
    return 1;
  }
};

std::vector<Glyph> split_glyphs(std::string_view text) {
  std::vector<Glyph> glyphs;
  for (auto next = text.begin(); next != text.end();) {
    const auto start = next;
    const char32_t code = boost::locale::utf::utf_traits<char>::decode(next, text.end());
    if (code > 0x10FFFF || code == 0xFFFE || code == 0xFFFF) {
      glyphs.push_back({0xFFFD, "\uFFFD"});
      if (code > 0x10FFFF) next = start + 1;
    } else {
      glyphs.push_back({code, std::string_view(start, next)});
    }
  }
  return glyphs;
}

}  // namespace

int display_width(std::string_view text) {
  int width = 0;
  for (const Glyph& glyph : split_glyphs(text)) width += glyph.width();
  return width;
}

std::string shorten(std::string_view text, int width) {
  const int full = display_width(text);
  const int tail = (width - 1) / 3;
  const int head = width - 1 - tail;
  std::string result;
  int column = 0;
  bool cut = false;
  for (const Glyph& glyph : split_glyphs(text)) {
    if (full <= width || column + glyph.width() <= head || column >= full - tail) {
      result += glyph.is_control() ? " " : glyph.bytes;
    } else if (!cut) {
      result += "…";
      cut = true;
    }
    column += glyph.width();
  }
  return result;
}

std::string shorten_pair(std::string_view text, int width) {
  const std::string_view sign = text.find(" → ") == std::string_view::npos ? " – " : " → ";
  const std::size_t join = text.find(sign);
  if (join == std::string_view::npos) return shorten(text, width);
  const std::string_view second = text.substr(join + sign.size());
  const int room = width - display_width(sign);
  const std::string first =
      shorten(text.substr(0, join), std::max(room / 2, room - display_width(second)));
  return fmt::format("{}{}{}", first, sign, shorten(second, room - display_width(first)));
}

std::string finding_sentence(const Finding& finding) {
  const char* level = finding.level == Finding::Level::kNote      ? "Note"
                      : finding.level == Finding::Level::kWarning ? "Warning"
                                                                  : "Doubt";
  return fmt::format("{}: {}{} [{}]", level, finding.text, finding.text.ends_with('.') ? "" : ".",
                     finding.code);
}

std::string terminal_table(TextTable table, int most) {
  constexpr int kWidestCell = 44;
  std::vector<std::vector<std::string>>& lines = table.rows;
  if (const int others = count(lines) - most; others > 1) {
    lines.resize(most);
    lines.push_back({fmt::format("... {} more", others)});
  }
  lines.insert(lines.begin(), table.header);
  std::vector<int> widths(table.header.size());
  for (std::vector<std::string>& line : lines) {
    for (int i = 0; i < count(line); ++i) {
      line[i] = shorten_pair(line[i], kWidestCell);
      widths[i] = std::max(widths[i], display_width(line[i]));
    }
  }
  std::string text;
  for (const std::vector<std::string>& line : lines) {
    for (int i = 0; i < count(line); ++i) {
      const std::string padding(widths[i] - display_width(line[i]), ' ');
      text += "  " + (i < table.label_columns ? line[i] + padding : padding + line[i]);
    }
    text.erase(text.find_last_not_of(' ') + 1);
    text += '\n';
  }
  return text;
}

std::string wrap_text(std::string_view text, const std::string& indent) {
  constexpr int kLineWidth = 100;
  std::string result;
  std::string line = indent;
  while (!text.empty()) {
    const std::size_t end = text.find_first_of(" \n");
    const std::string word = shorten(text.substr(0, end), kLineWidth);
    text.remove_prefix(std::min(end, text.size() - 1) + 1);
    if (word.empty()) continue;
    if (line != indent && display_width(line) + 1 + display_width(word) > kLineWidth) {
      result += line + '\n';
      line = indent;
    }
    line += (line == indent ? "" : " ") + word;
  }
  return result + line + '\n';
}

std::string escape_markup(std::string_view text) {
  std::string result;
  for (const Glyph& glyph : split_glyphs(text)) {
    if (glyph.code < 0x80 && glyph.bytes.find_first_of("&<>\"'\t\n\r") == 0) {
      result += fmt::format("&#{};", static_cast<int>(glyph.code));
    } else {
      result += glyph.is_control() ? "\uFFFD" : glyph.bytes;
    }
  }
  return result;
}

std::string csv_field(std::string_view text) {
  std::string field;
  for (const char letter : text) field.append(letter == '"' ? 2 : 1, letter);
  return text.find_first_of(",;\"\t\r\n") == std::string_view::npos ? field : '"' + field + '"';
}

std::string csv_text(std::string_view text) {
  const std::size_t start = text.find_first_not_of(" \t\r\n");
  const bool formula = start != std::string_view::npos && text.find_first_of("=+-@") == start;
  return csv_field(std::string(formula ? "'" : "").append(text));
}

std::string csv_number(double value) {
  if (std::isnan(value)) return "NA";
  if (std::isinf(value)) return value > 0 ? "Inf" : "-Inf";
  return fmt::format("{:.6g}", value + 0.0);  // Adding zero drops the sign of −0.
}

std::string fixed_number(double value, int decimals) {
  if (std::isnan(value)) return "-";
  const bool shows_as_zero = std::abs(value) < 0.5 * std::pow(10, -decimals);
  return fmt::format("{:.{}f}", shows_as_zero ? 0 : value, decimals);
}

std::string short_number(double value) {
  const double size = std::abs(value);
  if (std::isnan(value) || (size >= 99.5 && size < 1e7)) return fixed_number(value, 0);
  return fmt::format("{:.3g}", value + 0.0);
}

}  // namespace blockggm
