#pragma once

#include <string>
#include <string_view>
#include <vector>

// The one dialect of --config files and study files, which docs/reference/command-line.md
// describes.

namespace blockggm {

/// One `key = value` line.
struct IniValue {
  std::string key;
  std::string text;
  std::string place;  ///< "file:line".
  /// For a name or a path, in which a ';' starts a comment only after the value and a blank.
  std::string free_text{};
};

/// A `[title]` and the lines under it.
struct IniSection {
  std::string title;
  std::string place;
  std::vector<IniValue> values{};
};

/// The parts of `text` between separators, without the blanks around them.
std::vector<std::string> split_list(std::string_view text, std::string_view separator = ",");

/// The sections in order of first appearance, each with all the lines that belong to it. Keys
/// before any title are in a section with none, or in `a` if they are written `a.key`. `file` is
/// for messages.
std::vector<IniSection> parse_ini(std::string_view text, const std::string& file);

}  // namespace blockggm
