#pragma once

#include "core/compare/comparison.hpp"
#include "io/result/read.hpp"

// docs/reference/results.md describes the layout.

namespace blockggm {

/// The fit in `file`, which must outlive it. Throws Refusal, naming the file as `name`, if it
/// holds anything else.
Population read_population(const ResultFile& file, const std::string& name);

void write_comparison(const hdf5::Group& root, const Comparison& comparison,
                      Wording wording = as_flag);
Comparison read_comparison(const ResultFile& file);

}  // namespace blockggm
