#include "core/table/names.hpp"

#include "core/table/unicode.hpp"

namespace blockggm {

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

}  // namespace blockggm
