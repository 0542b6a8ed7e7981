#pragma once

#include "bindings/common/call.hpp"
#include "core/base/finding.hpp"

namespace blockggm::bindings {

/// Writes settings as the language's arguments: `model="copula"`, or `model = "copula"`.
Wording wording_of(Language language);

/// Its `level`, `code`, `message` and `variables`.
Value finding_value(const Finding& finding, Language language);

}  // namespace blockggm::bindings
