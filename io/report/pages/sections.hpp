#pragma once

#include "core/compare/comparison.hpp"
#include "io/report/pages/fit_figures.hpp"
#include "io/report/pages/page.hpp"
#include "io/result/assessment.hpp"

namespace blockggm::report {

/// The verdict, and every section for which the fit has something to show.
void add_fit_sections(Page& page, const ResultFile& file, const StoredFit& fit);

/// The networks of the variables and of the groups, and maps of the probabilities.
void add_graph_section(Page& page, const FitFigures& figures);

/// Maps, intervals and a table of how strongly the groups are linked.
void add_link_section(Page& page, const FitFigures& figures);

/// Tables of the blocks, the edges and the most visited graphs.
void add_list_sections(Page& page, const FitFigures& figures);

/// The co-clustering matrix, the posterior of the number of groups, and each variable's group.
void add_learnt_group_section(Page& page, const FitFigures& figures);
/// A figure of the variables that stand out in each quantity, and a table of them all.
void add_summary_section(Page& page, const FitFigures& figures, const Estimates& estimates);

/// The traces, and their R-hat and effective sample sizes.
void add_diagnostic_section(Page& page, const ResultFile& file, const StoredFit& fit);

/// From the arrays of CurveData::summarise() in `summary`.
void add_curve_section(Page& page, const hdf5::Group& summary, const Partition& partition);

/// For each scenario: scores, box plots, ROC curves, and true beside estimated graphs.
void add_study_sections(Page& page, const ResultFile& file, const StoredStudy& study);

void add_comparison_sections(Page& page, const Comparison& comparison);
void add_assessment_sections(Page& page, const StoredAssessment& assessment);

/// The true graph of `fit`, and its selected graph with the errors marked.
Svg true_graph_map(const StoredFit& fit);
Svg estimated_graph_map(const StoredFit& fit);

}  // namespace blockggm::report
