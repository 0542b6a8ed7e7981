#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "core/posterior/selection.hpp"

namespace blockggm {

/// Which part of a result to show, and how.
struct ResultView {
  /// One fit of a study, as "method/replicate". Empty for the result as a whole.
  std::string fit;
  /// Chooses the graph anew. Without it, the run's own choice stands.
  std::optional<Selection> selection;
};

/// The result at `path` as tables for a terminal, ending with the verdict and what to do next. It
/// may be a fit, a smooth, a study or G-Wishart draws, and an unfinished one says so. Throws
/// InputError if the file is not a result that this version can read.
std::string summary_text(const std::filesystem::path& path, const ResultView& view = {});

}  // namespace blockggm
