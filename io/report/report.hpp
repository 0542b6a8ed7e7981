#pragma once

#include <string>

#include "io/result/read.hpp"

namespace blockggm {

/// A result as one HTML page that loads nothing from elsewhere. Its figures are inline SVG, and
/// scripts are needed only to save them, to explore the networks, and to sort and filter tables.
std::string report_html(const ResultFile& file, const ResultView& view, const std::string& title);

}  // namespace blockggm
