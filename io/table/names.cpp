#include "io/table/names.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "core/base/finding.hpp"
#include "core/base/matrix.hpp"
#include "core/base/numbers.hpp"
#include "core/base/words.hpp"

namespace blockggm {

std::vector<int> find_columns(const std::vector<std::string>& wanted,
                              std::vector<std::string> names, std::string_view setting,
                              const std::string& file) {
  if (wanted.empty()) return {};
  const NameIndex index(names);
  std::vector<int> positions;
  std::vector<bool> is_taken(names.size());
  std::vector<std::string> unknown;
  for (const std::string& name : wanted) {
    std::vector<int> found = index.find_fitting(name);
    if (found.empty()) unknown.push_back(name);
    if (!index.find(name)) std::erase_if(found, [&](int j) { return is_taken[j]; });
    for (const int j : found) is_taken[j] = true;
    positions.insert(positions.end(), found.begin(), found.end());
  }
  if (unknown.empty()) return positions;
  std::erase(names, "");
  throw Refusal("unknown-name",
                fmt::format("{} has no column {}; its columns are {}", file,
                            listed_in_quotes(unknown), listed_in_quotes(names)),
                fmt::format("correct `{}`", setting));
}

std::vector<int> choose_columns(const std::vector<std::string>& names,
                                const std::vector<int>& usual, const TableOptions& options,
                                const std::string& file, bool may_repeat) {
  std::vector<int> chosen =
      options.select.empty() ? usual : find_columns(options.select, names, "select", file);
  // Labels and identifiers become variables only by their own names.
  const NameIndex index(names);
  std::set<int> allowed(usual.begin(), usual.end());
  for (const std::string& name : options.select)
    std::ranges::copy(index.find_all(name), std::inserter(allowed, allowed.end()));
  std::erase_if(chosen, [&](int j) { return !allowed.contains(j); });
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

int choose_part(const std::vector<std::string>& names, const std::string& wanted,
                const std::string& noun, const std::string& file) {
  if (const auto named = NameIndex(names).find(wanted)) return *named;
  const int number = unsigned_number<int>(wanted).value_or(0);
  if (number >= 1 && number <= std::ssize(names)) return number - 1;
  throw Refusal("unknown-part", fmt::format("{0} has no {1} {2}; its {1}s are {3}", file, noun,
                                            in_quotes(wanted), listed_in_quotes(names)));
}

Finding other_parts(const std::vector<std::string>& names, int chosen, const std::string& noun,
                    const std::string& file) {
  return warning("other-sheets",
                 fmt::format("{}: this is the {} {}, of {}", file, noun, in_quotes(names[chosen]),
                             listed_in_quotes(names)),
                 "`sheet` chooses another");
}

}  // namespace blockggm
