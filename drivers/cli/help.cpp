#include <fmt/format.h>

#include <algorithm>
#include <sstream>

#include "drivers/cli/options.hpp"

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

std::string Options::help_text() const {
  std::string usage = "Usage: blockggm " + command_;
  std::vector<std::pair<std::string, std::string>> sections;
  const auto rows_of = [&sections](const std::string& title) -> std::string& {
    const auto found = std::find_if(sections.begin(), sections.end(),
                                    [&](const auto& section) { return section.first == title; });
    return found == sections.end() ? sections.emplace_back(title, "").second : found->second;
  };
  std::string needed;
  for (const Entry& entry : entries_) {
    std::string term = entry.label();
    const std::string short_form = entry.short_name.empty() ? "" : "-" + entry.short_name;
    if (entry.positional()) usage += " " + term;
    if (entry.kind == Kind::kRequired) {
      needed += fmt::format(" {} {}", short_form.empty() ? term : short_form, entry.placeholder);
    }
    if (!short_form.empty()) term = fmt::format("{}, {}", short_form, term);
    if (!entry.positional() && entry.kind != Kind::kFlag) term += " " + entry.placeholder;
    const std::string initial = entry.kind == Kind::kValue ? entry.binding.show() : "";
    rows_of(entry.section) +=
        help_row(term, initial.empty() ? entry.help : entry.help + " (default " + initial + ")");
  }
  rows_of("General") += help_row("--config FILE",
                                 "Read options from an INI file of 'name = value' lines; the "
                                 "command line wins") +
                        help_row("-h, --help", "Print this help");
  std::string text = fmt::format("{}{} [options]\n\n{}.\n", usage, needed, purpose_);
  for (const auto& [title, rows] : sections) text += fmt::format("\n{}:\n{}", title, rows);
  return text + epilogue_;
}

}  // namespace blockggm
