#pragma once

#include "core/base/finding.hpp"
#include "core/base/words.hpp"

namespace blockggm {

/// The findings of reading the input, which it also keeps in the program's words.
struct Remarks : Findings {
  void push_back(const Finding& finding) {
    Findings::push_back(finding);
    (finding.level == Finding::Level::kNote ? notes : warnings).push_back(worded(finding, as_flag));
  }

  std::vector<std::string> notes;
  std::vector<std::string> warnings;
};

}  // namespace blockggm
