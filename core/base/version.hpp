#pragma once

namespace blockggm {

/// Such as "0.1.0".
const char* program_version();

}  // namespace blockggm
