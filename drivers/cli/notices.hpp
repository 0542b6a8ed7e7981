#pragma once

#include <string>

#include "core/base/finding.hpp"

// Lines on standard error.

namespace blockggm {

void tell(const std::string& text);
/// All but a note stand after "blockggm: warning: " or "blockggm: error: ", and end in their code.
void tell(const Finding& finding);

/// Findings that are told when they go out of scope, and so before any error about the input.
struct ToldFindings : Findings {
  ToldFindings() = default;
  ToldFindings(const ToldFindings&) = delete;
  ToldFindings& operator=(const ToldFindings&) = delete;
  ~ToldFindings();
};

}  // namespace blockggm
