#include "io/table/names.hpp"

#include <fmt/format.h>

#include "core/base/error.hpp"
#include "io/table/remarks.hpp"
#include "io/table/text/unicode.hpp"

namespace blockggm {
namespace {

std::vector<int> positions_of_names(const std::vector<std::string>& wanted,
                                    std::vector<std::string> names, std::string_view flag,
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
  throw InputError(fmt::format("{}: {} has no column {}; its columns are {}", flag, file,
                               listed_in_quotes(unknown), listed_in_quotes(names)));
}

}  // namespace

NameIndex::NameIndex(const std::vector<std::string>& names) {
  for (int position = 0; position < static_cast<int>(names.size()); ++position) {
    if (names[position].empty()) continue;
    exact_[composed(names[position])].push_back(position);
    loose_[loose_name(names[position])].push_back(position);
  }
  loose_.erase("");
}

std::vector<int> NameIndex::find_all(const std::string& name) const {
  if (const auto same = exact_.find(composed(name)); same != exact_.end()) return same->second;
  const auto alike = loose_.find(loose_name(name));
  if (alike == loose_.end() || alike->second.size() > 1) return {};
  return alike->second;
}

std::optional<int> NameIndex::find(const std::string& name) const {
  const std::vector<int> found = find_all(name);
  if (found.empty()) return std::nullopt;
  return found.front();
}

std::vector<int> choose_columns(const std::vector<std::string>& names, std::vector<int> usual,
                                const TableOptions& options, const std::string& file,
                                bool may_repeat) {
  std::vector<int> chosen = options.select.empty()
                                ? std::move(usual)
                                : positions_of_names(options.select, names, "--select", file);
  for (const int column : positions_of_names(options.drop, names, "--drop", file)) {
    std::erase(chosen, column);
  }
  if (chosen.empty()) throw InputError(file + " has no columns of numbers to read");
  std::map<std::string_view, int> times;
  std::vector<std::string> repeated;
  for (const int column : chosen) {
    if (++times[names[column]] == 2) repeated.push_back(names[column]);
  }
  if (!repeated.empty() && !may_repeat) {
    throw InputError(file + ": these column names are repeated: " + listed_in_quotes(repeated));
  }
  return chosen;
}

}  // namespace blockggm
