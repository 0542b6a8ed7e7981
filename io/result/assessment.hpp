#pragma once

#include "core/assess/assessment.hpp"
#include "io/result/read.hpp"

// docs/reference/results.md describes the layout.

namespace blockggm {

struct StoredAssessment : Assessment {
  std::string command;  ///< That fits the best candidate, in the words of the front end.
};

void write_assessment(const hdf5::Group& root, const StoredAssessment& assessment,
                      Wording wording = as_flag);
/// Without the rows' own scores and folds.
StoredAssessment read_assessment(const ResultFile& file);

}  // namespace blockggm
