#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <sstream>

#include "drivers/cli/command_line.hpp"

namespace blockggm {
namespace {

constexpr std::size_t kHelpColumn = 28;
constexpr std::size_t kHelpWidth = 100;

/// `term`, and beside or under it `text`, wrapped at spaces.
std::string help_row(const std::string& term, const std::string& text) {
  std::string rows;
  std::string row = "  " + term;
  if (row.size() >= kHelpColumn) rows = std::exchange(row, "") + "\n";
  row.resize(kHelpColumn, ' ');
  std::istringstream words(text);
  for (std::string word; words >> word;) {
    if (row.size() > kHelpColumn && row.size() + word.size() >= kHelpWidth) {
      rows += std::exchange(row, std::string(kHelpColumn, ' ')) + "\n";
    }
    row += " " + word;
  }
  return rows + row + "\n";
}

}  // namespace

std::string help_text(const std::string& command, Uses use, const std::string& purpose) {
  using Presence = Option::Presence;
  std::string usage = "Usage: blockggm " + command;
  std::vector<std::pair<std::string, std::string>> sections;
  const auto rows_of = [&sections](const std::string& title) -> std::string& {
    const auto found = std::find_if(sections.begin(), sections.end(),
                                    [&](const auto& section) { return section.first == title; });
    return found == sections.end() ? sections.emplace_back(title, "").second : found->second;
  };
  for (const Option* option : Request(use).options()) {
    const std::string flag = "--" + option->name;
    const std::string letter = option->letter == 0 ? "" : fmt::format("-{}", option->letter);
    const std::string value = option->words.empty()
                                  ? option->placeholder
                                  : fmt::format("{}", fmt::join(option->words, "|"));
    if (option->presence == Presence::kRequired) usage += " " + (letter.empty() ? flag : letter);
    if (option->presence != Presence::kOptional) usage += " " + value;
    const std::string term =
        fmt::format("{}{} {}", letter.empty() ? "" : letter + ", ", flag, value);
    rows_of(option->section) += help_row(option->presence == Presence::kPositional ? value : term,
                                         option->described(as_flag));
  }
  rows_of("General") += help_row("--config FILE",
                                 "Read options from an INI file of 'name = value' lines; the "
                                 "command line wins") +
                        help_row("-h, --help", "Print this help");
  std::string text = fmt::format("{} [options]\n\n{}.\n", usage, purpose);
  for (const auto& [title, rows] : sections) text += fmt::format("\n{}:\n{}", title, rows);
  return text;
}

}  // namespace blockggm
