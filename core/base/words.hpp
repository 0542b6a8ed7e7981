#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "core/base/error.hpp"

// Names and numbers within messages.

namespace blockggm {

/// The words that a setting accepts, and what each stands for.
template <class T>
using Choices = std::vector<std::pair<std::string, T>>;

/// `text` in quotes for a message: shortened, and with control characters replaced.
std::string in_quotes(std::string_view text);

/// The first few of `items`, separated by commas, and the number of the others.
std::string listed(const std::vector<std::string>& items);

/// The same with each name in quotes.
std::string listed_in_quotes(std::vector<std::string> names);

/// "column 'a' is" or "columns 'a', 'b' are".
std::string columns_are(const std::vector<std::string>& names);

/// The one of `kinds` whose `name` is given. Throws InputError, listing them, if there is none.
template <class Kind>
const Kind& find_named(const std::vector<Kind>& kinds, std::string_view name,
                       const std::string& noun) {
  std::vector<std::string> names;
  for (const Kind& kind : kinds) {
    if (kind.name == name) return kind;
    names.emplace_back(kind.name);
  }
  throw InputError("there is no " + noun + " " + in_quotes(name) + "; choose from " +
                   listed(names));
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
