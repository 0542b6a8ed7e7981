#pragma once

#include <string>

#include "core/base/error.hpp"

namespace blockggm::test {

/// The message of the InputError that `action` throws, or "accepted" if it throws none.
template <class Action>
std::string refusal_of(Action action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

}  // namespace blockggm::test
