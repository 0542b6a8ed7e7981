#pragma once

#include <filesystem>
#include <string>

#include "io/result/read.hpp"

namespace blockggm {

/// The result at `path` as tables for a terminal, ending with the verdict and what to do next. It
/// may be a fit, a smooth, a study or G-Wishart draws, and an unfinished one says so. Throws
/// Refusal if the file is not a result that this version can read.
std::string summary_text(const std::filesystem::path& path, const ResultView& view = {});
std::string summary_text(const ResultFile& file, const ResultView& view = {});

/// A fit without its tables: its size, the selected graph, the findings and the verdict.
std::string brief_text(const StoredFit& fit);

}  // namespace blockggm
