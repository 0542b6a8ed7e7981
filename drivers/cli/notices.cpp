#include "drivers/cli/notices.hpp"

#include <cstdio>

namespace blockggm {

void tell(const std::string& text) {
  std::fprintf(stderr, "%s\n", text.c_str());
}

void warn(const std::string& text) {
  std::fprintf(stderr, "blockggm: warning: %s\n", text.c_str());
}

void add_findings(Remarks& remarks, const Findings& findings) {
  for (const Finding& finding : findings) {
    (finding.level == Finding::Level::kNote ? remarks.notes : remarks.warnings)
        .push_back(worded(finding, as_flag));
  }
}

PrintedRemarks::~PrintedRemarks() {
  for (const std::string& note : notes) tell(note);
  for (const std::string& warning : warnings) warn(warning);
}

}  // namespace blockggm
