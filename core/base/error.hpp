#pragma once

#include <stdexcept>

namespace blockggm {

/// Data, settings or files that the user must change. The message names the place and the cause.
class InputError : public std::invalid_argument {
 public:
  using std::invalid_argument::invalid_argument;
};

/// Arithmetic broke down, for example a matrix lost positive definiteness.
class NumericalError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace blockggm
