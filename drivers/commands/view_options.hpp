#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "drivers/cli/options.hpp"
#include "io/result/read.hpp"

namespace blockggm {

/// What `summary` and `report` share: the result, and how to look at it.
struct ViewOptions {
  std::filesystem::path result;
  std::string fit;
  std::string network;
  std::optional<double> bfdr;
  bool median = false;

  void add_to(Options& options);
  /// Throws Refusal if the options conflict or are out of range.
  ResultView view() const;
};

}  // namespace blockggm
