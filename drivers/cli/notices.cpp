#include "drivers/cli/notices.hpp"

#include <cstdio>

namespace blockggm {

void tell(const std::string& text) {
  std::fprintf(stderr, "%s\n", text.c_str());
}

void warn(const std::string& text) {
  std::fprintf(stderr, "blockggm: warning: %s\n", text.c_str());
}

PrintedRemarks::~PrintedRemarks() {
  for (const std::string& note : notes) tell(note);
  for (const std::string& warning : warnings) warn(warning);
}

}  // namespace blockggm
