#pragma once

#include <string>

#include "io/result/read.hpp"

namespace blockggm {

/// A result as one HTML page that loads nothing from elsewhere. Its figures are inline SVG, and
/// scripts are needed only to save them, to explore the networks, and to sort and filter tables.
std::string report_html(const ResultFile& file, const ResultView& view, const std::string& title);

/// Throws Refusal if `path` is no place for a report, or holds a result.
void check_report_path(const std::string& path);

/// Its title is the result's `name`, and that of any fit that the view chooses.
void write_report(const std::string& path, const ResultFile& file, const ResultView& view,
                  const std::string& name);

}  // namespace blockggm
