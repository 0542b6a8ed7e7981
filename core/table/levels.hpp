#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace blockggm {

/// The number of an answer such as "2 - Quite" or "0 = never", unless its words say that it is
/// none.
std::optional<double> number_of_answer(std::string_view text);

/// Ordered answers in words, which count as 1, 2, 3, ...
class AnswerLevels {
 public:
  /// Without any `words`, answers count as number_of_answer() says. Throws Refusal if one is
  /// repeated.
  explicit AnswerLevels(const std::vector<std::string>& words);

  bool are_listed() const { return !ranks_.empty(); }
  /// Letter case does not matter, and "2 - Quite" may be listed in whole, as 2 or as Quite.
  std::optional<double> value_of(std::string_view text) const;

 private:
  std::map<std::string, double, std::less<>> ranks_;
};

}  // namespace blockggm
