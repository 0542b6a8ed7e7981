#pragma once

#include "io/export/listings.hpp"
#include "io/export/text.hpp"
#include "io/result/assessment.hpp"

// The sentences and tables of an assessment, for the terminal, the report and CSV.

namespace blockggm {

/// Its sizes, and what a score is.
std::string describe_assessment(const Assessment& assessment);
/// Every candidate, by falling score.
TextTable candidate_table(const Assessment& assessment);
inline constexpr const char* kCandidateKey =
    "A setting ties with the top if its gap is within two standard errors, and is good within "
    "three. "
    "The best of those that tie keeps the groups if any does, and then has the fewest edges. "
    "\"chains\" is the Monte Carlo error of the score. The graphs are selected from all the rows.";

// These need a best candidate.
/// How it compares with `fit`'s own prior on K.
std::string describe_best(const Assessment& assessment);
/// How many edges and links survive across the good candidates.
std::string describe_survival(const Assessment& assessment);
/// The `most` edges, or links, with the most support among those that any good candidate selects.
TextTable surviving_edge_table(const Assessment& assessment, int most);
TextTable surviving_link_table(const Assessment& assessment, int most);

std::string terminal_assessment(const StoredAssessment& assessment, Wording wording);
Listing assessment_listing(const Assessment& assessment, const std::string& what);

}  // namespace blockggm
