#pragma once

#include <initializer_list>
#include <string>
#include <utility>

#include "core/base/error.hpp"

namespace blockggm {

/// Throws InputError if more than one of these options, each a flag and whether it is given, is.
inline void require_at_most_one(std::initializer_list<std::pair<const char*, bool>> options) {
  const char* first = nullptr;
  for (const auto& [flag, is_given] : options) {
    if (!is_given) continue;
    if (first != nullptr) {
      throw InputError(std::string(first) + " and " + flag + " cannot be given together");
    }
    first = flag;
  }
}

}  // namespace blockggm
