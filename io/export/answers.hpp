#pragma once

#include <optional>

#include "io/export/listings.hpp"
#include "io/export/text.hpp"

// Comparisons and assessments, which answer a question about fits and have no graph of their own.

namespace blockggm {

bool is_answer(const ResultFile& file);

/// Throws Refusal if `view` selects a graph anew.
void check_answer_view(const ResultView& view);

/// The tables for a terminal, ending with the findings.
std::string answer_text(const ResultFile& file, const ResultView& view);

/// `what` is edges, blocks, nodes or scores. The listing owns what it reads. Throws Refusal if the
/// result has none such.
Listing answer_listing(const ResultFile& file, const ResultView& view, const std::string& what);

/// Such as "Doubt: a.h5 has not converged."
std::string finding_sentence(const Finding& finding);

/// The heading, and the first `most` rows of `table` with the number of the others.
std::string terminal_section(const std::string& heading, TextTable table, int most);

}  // namespace blockggm
