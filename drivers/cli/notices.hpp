#pragma once

#include <string>

#include "io/table/remarks.hpp"

// Lines on standard error.

namespace blockggm {

void tell(const std::string& text);
/// The same after "blockggm: warning: ".
void warn(const std::string& text);

/// Remarks that are printed when they go out of scope, and so before any error about the input.
struct PrintedRemarks : Remarks {
  PrintedRemarks() = default;
  PrintedRemarks(const PrintedRemarks&) = delete;
  PrintedRemarks& operator=(const PrintedRemarks&) = delete;
  ~PrintedRemarks();
};

}  // namespace blockggm
