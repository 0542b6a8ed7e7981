#include "core/table/levels.hpp"

#include "core/base/finding.hpp"
#include "core/base/numbers.hpp"
#include "core/base/words.hpp"
#include "core/table/unicode.hpp"
#include "core/table/vocabulary.hpp"

namespace blockggm {
namespace {

/// The number and the words of such an answer. "5-HT" and "10 - 20" are none.
std::optional<std::pair<std::string_view, std::string_view>> parts_of_answer(
    std::string_view text) {
  for (const std::string_view sign : {" - ", " – ", "=", ": ", ") "}) {
    const std::size_t place = text.find(sign);
    if (place > 4) continue;
    const std::string_view number = trimmed(text.substr(0, place));
    const std::string_view words = trimmed(text.substr(place + sign.size()));
    if (whole_number<int>(number) && words.find_first_of("0123456789+-.") != 0 && !words.empty())
      return std::pair(number, words);
  }
  return std::nullopt;
}

}  // namespace

std::optional<double> number_of_answer(std::string_view text) {
  const auto parts = parts_of_answer(text);
  if (!parts || means_no_answer(parts->second)) return std::nullopt;
  return whole_number<int>(parts->first);
}

AnswerLevels::AnswerLevels(const std::vector<std::string>& words) {
  for (const std::string& word : words) {
    if (ranks_.emplace(folded(trimmed(word)), ranks_.size() + 1).second) continue;
    throw Refusal("bad-setting", "the level " + in_quotes(word) + " is listed twice",
                  "correct `levels`");
  }
}

std::optional<double> AnswerLevels::value_of(std::string_view text) const {
  if (!are_listed()) return number_of_answer(text);
  const std::string whole = folded(trimmed(text));
  const auto parts =
      parts_of_answer(whole).value_or(std::pair<std::string_view, std::string_view>(whole, whole));
  for (const std::string_view key : {std::string_view(whole), parts.second, parts.first}) {
    if (const auto found = ranks_.find(key); found != ranks_.end()) return found->second;
  }
  return std::nullopt;
}

}  // namespace blockggm
