#pragma once

#include <stdexcept>

namespace blockggm {

/// Arithmetic broke down, for example a matrix lost positive definiteness.
class NumericalError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace blockggm
