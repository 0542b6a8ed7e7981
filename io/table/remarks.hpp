#pragma once

#include "core/base/words.hpp"

namespace blockggm {

/// What reading the input has to tell the user, a sentence an entry. The caller prints them.
struct Remarks {
  std::vector<std::string> notes;     ///< What was understood, and what was passed over.
  std::vector<std::string> warnings;  ///< What may not be what the user meant.
};

}  // namespace blockggm
