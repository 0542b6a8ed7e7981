#pragma once

#include "bindings/common/call.hpp"
#include "bindings/common/options.hpp"
#include "io/hdf5/turn.hpp"
#include "io/result/read.hpp"

namespace blockggm::bindings {

/// The result of a call, open for as long as this lives, with the part of it that is asked for.
struct OpenResult {
  explicit OpenResult(const Call& call);

  /// A root attribute as text, or "" if there is none.
  std::string setting(std::string_view wanted) const;

  std::string name;  ///< What messages call it.
  ResultView view;
  hdf5::Turn turn;
  ResultFile file;
};

}  // namespace blockggm::bindings
