#pragma once

#include <algorithm>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "core/base/finding.hpp"

// Names and numbers within messages.

namespace blockggm {

/// The words that a setting accepts, and what each stands for.
template <class T>
using Choices = std::vector<std::pair<std::string, T>>;

template <class T>
std::vector<std::string> words_of(const Choices<T>& choices) {
  std::vector<std::string> words;
  words.reserve(choices.size());
  for (const auto& choice : choices) words.push_back(choice.first);
  return words;
}

/// `value` must be one of the choices.
template <class T>
std::string word_for(const Choices<T>& choices, const T& value) {
  return std::ranges::find(choices, value, &std::pair<std::string, T>::second)->first;
}

/// `word` must be one of the choices.
template <class T>
T chosen(const Choices<T>& choices, const std::string& word) {
  return std::ranges::find(choices, word, &std::pair<std::string, T>::first)->second;
}

/// The names of what may separate fields, or be a decimal mark.
inline Choices<char> mark_names() {
  return {{"comma", ','}, {"semicolon", ';'}, {"tab", '\t'}, {"space", ' '}, {"point", '.'}};
}

/// `text` in quotes for a message: shortened, and with control characters replaced.
std::string in_quotes(std::string_view text);

/// The first few of `items`, separated by commas, and the number of the others.
std::string listed(const std::vector<std::string>& items);

/// The same with each name in quotes.
std::string listed_in_quotes(std::vector<std::string> names);

/// "column 'a' is" or "columns 'a', 'b' are".
std::string columns_are(const std::vector<std::string>& names);

/// The one of `kinds` whose `name` is given. Throws Refusal, listing them, if there is none.
template <class Kind>
const Kind& find_named(const std::vector<Kind>& kinds, std::string_view name,
                       const std::string& noun) {
  std::vector<std::string> names;
  for (const Kind& kind : kinds) {
    if (kind.name == name) return kind;
    names.emplace_back(kind.name);
  }
  throw Refusal("bad-setting",
                "there is no " + noun + " " + in_quotes(name) + "; choose from " + listed(names));
}

template <class Kind>
Choices<std::string> names_of(const std::vector<Kind>& kinds) {
  Choices<std::string> names;
  for (const Kind& kind : kinds) names.emplace_back(kind.name, kind.name);
  return names;
}

/// "1 row" or "3 rows".
std::string counted(long long number, std::string_view noun);

}  // namespace blockggm
