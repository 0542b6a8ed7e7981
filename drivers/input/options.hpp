#pragma once

#include "drivers/cli/options.hpp"
#include "drivers/input/problem.hpp"

// Each registers its options in a section of the help. The targets must outlive `options`.

namespace blockggm {

/// --delimiter, --decimal and --encoding: enough for a command that reads only matrices.
void add_format_options(Options& options, TableOptions& table);
/// Those, and the options for the header, row names, columns and missing cells.
void add_table_options(Options& options, TableOptions& table);

void add_group_options(Options& options, GroupOptions& groups);

/// --shape and --inverse-scale.
void add_gwishart_options(Options& options, PriorOptions& prior);
/// Those, and the options for the graph prior.
void add_prior_options(Options& options, PriorOptions& prior);

/// All the input of `fit`.
void add_input_options(Options& options, InputOptions& input);

}  // namespace blockggm
