#pragma once

#include <string>

#include "core/base/finding.hpp"
#include "io/table/remarks.hpp"

// Lines on standard error.

namespace blockggm {

void tell(const std::string& text);
/// The same after "blockggm: warning: ".
void warn(const std::string& text);

/// Puts them in the program's words.
void add_findings(Remarks& remarks, const Findings& findings);

/// Remarks that are printed when they go out of scope, and so before any error about the input.
struct PrintedRemarks : Remarks {
  PrintedRemarks() = default;
  PrintedRemarks(const PrintedRemarks&) = delete;
  PrintedRemarks& operator=(const PrintedRemarks&) = delete;
  ~PrintedRemarks();
};

}  // namespace blockggm
