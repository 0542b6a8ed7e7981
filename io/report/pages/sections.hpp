#pragma once

#include "io/report/pages/page.hpp"
#include "io/result/read.hpp"

namespace blockggm::report {

/// The verdict, the graph, any curves, the blocks, partial correlations and diagnostics.
void add_fit_sections(Page& page, const ResultFile& file, const StoredFit& fit);

/// From the arrays of CurveData::summarise() in `summary`.
void add_curve_section(Page& page, const hdf5::Group& summary, const Partition& partition);

/// For each scenario: scores, box plots, ROC curves, and true beside estimated graphs.
void add_study_sections(Page& page, const ResultFile& file, const StoredStudy& study);

/// The true graph of `fit`, and its selected graph with the errors marked.
Svg true_graph_map(const StoredFit& fit);
Svg estimated_graph_map(const StoredFit& fit);

}  // namespace blockggm::report
