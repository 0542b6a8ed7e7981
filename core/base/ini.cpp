#include "core/base/ini.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/base/finding.hpp"

namespace blockggm {
namespace {

std::string_view trim_blanks(std::string_view text) {
  const auto first = text.find_first_not_of(" \t\r");
  if (first == std::string_view::npos) return {};
  return text.substr(first, text.find_last_not_of(" \t\r") - first + 1);
}

/// `text` up to the ';' that follows its first character and a blank.
std::string without_spaced_comment(std::string_view text) {
  return std::string(trim_blanks(text.substr(0, std::min(text.find(" ;"), text.find("\t;")))));
}

}  // namespace

std::vector<std::string> split_list(std::string_view text, std::string_view separator) {
  std::vector<std::string> parts;
  while (true) {
    const auto end = text.find(separator);
    parts.emplace_back(trim_blanks(text.substr(0, end)));
    if (end == std::string_view::npos) return parts;
    text.remove_prefix(end + separator.size());
  }
}

std::vector<IniSection> parse_ini(std::string_view text, const std::string& file) {
  constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
  std::vector<IniSection> sections;
  std::string title;
  int number = 0;
  for (std::string_view line : split_list(text, "\n")) {
    const std::string place = fmt::format("{}:{}", file, ++number);
    const auto section = [&](const std::string& name) -> IniSection& {
      const auto found = std::ranges::find(sections, name, &IniSection::title);
      return found != sections.end() ? *found : sections.emplace_back(IniSection{name, place});
    };
    if (line.starts_with(kByteOrderMark)) line.remove_prefix(kByteOrderMark.size());
    line = trim_blanks(line.substr(0, line.find('#')));
    const std::string_view bare = trim_blanks(line.substr(0, line.find(';')));
    if (bare.empty()) continue;
    if (bare.front() == '[' && bare.back() == ']') {
      title = trim_blanks(bare.substr(1, bare.size() - 2));
      if (title.ends_with('.')) title.pop_back();
      section(title);
      continue;
    }
    const auto equals = bare.find('=');
    if (equals == bare.npos)
      throw Refusal("bad-file", place + ": expected '[section]' or 'key = value'");
    const std::string key(trim_blanks(bare.substr(0, equals)));
    const auto dot = title.empty() ? key.find('.') : key.npos;
    section(dot == key.npos ? title : key.substr(0, dot))
        .values.push_back({key.substr(dot + 1), std::string(trim_blanks(bare.substr(equals + 1))),
                           place, without_spaced_comment(trim_blanks(line.substr(equals + 1)))});
  }
  return sections;
}

}  // namespace blockggm
