#include "drivers/cli/notices.hpp"

#include <cstdio>

namespace blockggm {

void tell(const std::string& text) {
  std::fprintf(stderr, "%s\n", text.c_str());
}

void tell(const Finding& finding) {
  const std::string text = worded(finding, as_flag);
  if (finding.level == Finding::Level::kNote) return tell(text);
  std::fprintf(stderr, "blockggm: %s: %s [%s]\n",
               finding.level == Finding::Level::kError ? "error" : "warning", text.c_str(),
               finding.code.c_str());
}

ToldFindings::~ToldFindings() {
  for (const bool are_notes : {true, false}) {
    for (const Finding& finding : *this) {
      if ((finding.level == Finding::Level::kNote) == are_notes) tell(finding);
    }
  }
}

}  // namespace blockggm
