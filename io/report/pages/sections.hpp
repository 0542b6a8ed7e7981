#pragma once

#include "io/report/pages/fit_figures.hpp"
#include "io/report/pages/page.hpp"
#include "io/result/read.hpp"

namespace blockggm::report {

/// The verdict, and every section for which the fit has something to show.
void add_fit_sections(Page& page, const ResultFile& file, const StoredFit& fit);

/// The networks of the variables and of the groups, and maps of the probabilities.
void add_graph_section(Page& page, const FitFigures& figures);

/// Tables of the blocks, the edges and the most visited graphs.
void add_list_sections(Page& page, const FitFigures& figures);

/// The co-clustering matrix, the posterior of the number of groups, and each variable's group.
void add_learnt_group_section(Page& page, const FitFigures& figures);
/// The most central variables by each measure.
void add_hub_section(Page& page, const FitFigures& figures);
/// The effects of the covariates.
void add_covariate_section(Page& page, const StoredFit& fit);

/// The traces, and their R-hat and effective sample sizes.
void add_diagnostic_section(Page& page, const ResultFile& file, const PosteriorSummary& posterior);

/// From the arrays of CurveData::summarise() in `summary`.
void add_curve_section(Page& page, const hdf5::Group& summary, const Partition& partition);

/// For each scenario: scores, box plots, ROC curves, and true beside estimated graphs.
void add_study_sections(Page& page, const ResultFile& file, const StoredStudy& study);

/// The true graph of `fit`, and its selected graph with the errors marked.
Svg true_graph_map(const StoredFit& fit);
Svg estimated_graph_map(const StoredFit& fit);

}  // namespace blockggm::report
