#include "core/request/parts.hpp"

#include <set>

#include "core/table/names.hpp"

namespace blockggm {

CompositionNames::CompositionNames(const Request& request) : given_(request["composition"]) {
  for (const Argument& one : given_.items())
    patterns_.push_back(one.value->is_text() ? split_list(one.label()) : one.labels());
}

bool CompositionNames::may_hold(const std::string& variable) const {
  const NameIndex index({variable});
  const auto fits = [&](const std::string& pattern) {
    return !index.find_fitting(pattern).empty();
  };
  return patterns_.empty() || std::ranges::any_of(patterns_, [&](const auto& parts) {
           return std::ranges::any_of(parts, fits);
         });
}

std::vector<std::vector<int>> CompositionNames::among(
    const std::vector<std::string>& variables, const std::vector<std::string>& unused) const {
  std::vector<std::vector<int>> compositions;
  const NameIndex index(variables);
  std::set<int> taken;
  for (const std::vector<std::string>& patterns : patterns_) {
    std::set<int> parts;
    for (const std::string& pattern : patterns) {
      const std::vector<int> found = index.find_fitting(pattern);
      if (found.empty() && !NameIndex(unused).find(pattern))
        given_.fail(fmt::format("{} fits none of the variables, which are {}", in_quotes(pattern),
                                listed_in_quotes(variables)));
      parts.insert(found.begin(), found.end());
    }
    if (parts.size() < 3)
      given_.fail(fmt::format("a composition needs three or more parts, and that of {} has {}",
                              listed_in_quotes(patterns), parts.size()));
    for (const int part : parts) {
      if (!taken.insert(part).second)
        given_.fail(in_quotes(variables[part]) + " is in two compositions");
    }
    compositions.emplace_back(parts.begin(), parts.end());
  }
  return compositions;
}

}  // namespace blockggm
