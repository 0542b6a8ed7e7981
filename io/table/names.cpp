#include "io/table/names.hpp"

#include <fmt/format.h>

#include "core/base/finding.hpp"
#include "core/base/matrix.hpp"
#include "core/base/words.hpp"

namespace blockggm {

std::vector<int> find_columns(const std::vector<std::string>& wanted,
                              std::vector<std::string> names, std::string_view setting,
                              const std::string& file) {
  if (wanted.empty()) return {};
  const NameIndex index(names);
  std::vector<int> positions;
  std::vector<std::string> unknown;
  for (const std::string& name : wanted) {
    const std::vector<int> found = index.find_all(name);
    if (found.empty()) unknown.push_back(name);
    positions.insert(positions.end(), found.begin(), found.end());
  }
  if (unknown.empty()) return positions;
  std::erase(names, "");
  throw Refusal("unknown-name",
                fmt::format("{} has no column {}; its columns are {}", file,
                            listed_in_quotes(unknown), listed_in_quotes(names)),
                fmt::format("correct `{}`", setting));
}

std::vector<int> choose_columns(const std::vector<std::string>& names, std::vector<int> usual,
                                const TableOptions& options, const std::string& file,
                                bool may_repeat) {
  std::vector<int> chosen = options.select.empty()
                                ? std::move(usual)
                                : find_columns(options.select, names, "select", file);
  for (const int column : find_columns(options.drop, names, "drop", file)) {
    std::erase(chosen, column);
  }
  if (chosen.empty()) throw Refusal("empty-table", file + " has no columns of numbers to read");
  const std::vector<std::string> repeated = repeated_among(picked(names, chosen));
  if (!repeated.empty() && !may_repeat) {
    throw Refusal("repeated-name",
                  file + ": these column names are repeated: " + listed_in_quotes(repeated));
  }
  return chosen;
}

}  // namespace blockggm
