#include "core/table/names.hpp"

#include <algorithm>
#include <charconv>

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

std::vector<int> NameIndex::find_fitting(const std::string& name) const {
  std::vector<int> found = find_all(name);
  if (!found.empty()) return found;
  const std::string pattern = composed(name);
  for (const auto& [own, positions] : exact_) {
    if (fits_pattern(own, pattern)) found.insert(found.end(), positions.begin(), positions.end());
  }
  std::ranges::sort(found);
  return found;
}

bool fits_pattern(std::string_view name, std::string_view pattern) {
  std::size_t star = pattern.find('*');
  if (star == pattern.npos || !name.starts_with(pattern.substr(0, star))) return false;
  for (std::size_t matched = star; star != pattern.npos;) {
    name.remove_prefix(matched);
    pattern.remove_prefix(star + 1);
    star = pattern.find('*');
    matched = name.find(pattern.substr(0, star));
    if (matched == name.npos) return false;
    if (star != pattern.npos) matched += star;
  }
  return name.ends_with(pattern);
}

NameOrder::NameOrder(const std::vector<std::string>& wanted,
                     const std::vector<std::string>& names) {
  const NameIndex index(names);
  std::vector<bool> is_taken(names.size());
  for (const std::string& name : wanted) {
    const std::optional<int> position = index.find(name);
    if (position && !is_taken[*position]) {
      positions.push_back(*position);
      is_taken[*position] = true;
    } else {
      absent.push_back(name);
    }
  }
}

std::vector<std::string> repeated_among(const std::vector<std::string>& names) {
  std::map<std::string_view, int> times;
  std::vector<std::string> repeated;
  for (const std::string& name : names) {
    if (++times[name] == 2) repeated.push_back(name);
  }
  return repeated;
}

// R writes −1.5 as X.1.5, which is not guessed at.
std::optional<double> number_in_name(std::string name) {
  constexpr const char* kDigits = "0123456789";
  std::replace(name.begin(), name.end(), ',', '.');
  auto start = name.find_first_of(kDigits);
  if (start == std::string::npos || name.starts_with("X.")) return std::nullopt;
  const auto opens_number = [&](char mark) {
    return start > 0 && name[start - 1] == mark &&
           (start == 1 || std::isalpha(static_cast<unsigned char>(name[start - 2])) == 0);
  };
  if (opens_number('.')) --start;
  if (opens_number('-')) --start;
  double value = 0;
  const auto parsed = std::from_chars(name.data() + start, name.data() + name.size(), value);
  std::string_view unit = parsed.ptr;
  if (unit.ends_with("cm-1")) unit.remove_suffix(2);
  if (parsed.ec != std::errc() || unit.find_first_of(kDigits) != unit.npos) return std::nullopt;
  return value;
}

}  // namespace blockggm
