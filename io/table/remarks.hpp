#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace blockggm {

/// What reading the input has to tell the user, a sentence an entry. The caller prints them.
struct Remarks {
  std::vector<std::string> notes;     ///< What was understood, and what was passed over.
  std::vector<std::string> warnings;  ///< What may not be what the user meant.
};

/// `text` in quotes for a message: shortened, and with control characters replaced.
std::string in_quotes(std::string_view text);

/// The first few of `items`, separated by commas, and the number of the others.
std::string listed(const std::vector<std::string>& items);

/// The same with each name in quotes.
std::string listed_in_quotes(std::vector<std::string> names);

/// "1 row" or "3 rows".
std::string counted(long long number, std::string_view noun);

}  // namespace blockggm
