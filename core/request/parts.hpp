#pragma once

#include "core/request/request.hpp"

namespace blockggm {

/// The compositions that a request names, each by the names or patterns of its parts.
class CompositionNames {
 public:
  explicit CompositionNames(const Request& request);

  /// Whether a variable is a part of any. Without any, all are.
  bool may_hold(const std::string& variable) const;
  /// The positions of each one's parts. Throws Refusal if a name fits no variable, or two share
  /// one.
  std::vector<std::vector<int>> among(const std::vector<std::string>& variables,
                                      const std::vector<std::string>& unused) const;

 private:
  Argument given_;
  std::vector<std::vector<std::string>> patterns_;
};

}  // namespace blockggm
