#pragma once

#include <string>

#include "core/base/finding.hpp"

namespace blockggm::test {

/// The message of the Refusal that `action` throws, or "accepted" if it throws none.
template <class Action>
std::string refusal_of(Action action) {
  try {
    action();
  } catch (const Refusal& error) {
    return error.what();
  }
  return "accepted";
}

/// The notes, or else all the others, in the program's words.
inline std::vector<std::string> notes_in(const Findings& findings, bool are_notes = true) {
  std::vector<std::string> texts;
  for (const Finding& finding : findings) {
    if ((finding.level == Finding::Level::kNote) == are_notes)
      texts.push_back(worded(finding, as_flag));
  }
  return texts;
}

inline std::vector<std::string> warnings_in(const Findings& findings) {
  return notes_in(findings, false);
}

}  // namespace blockggm::test
