#pragma once

#include <string>

#include "io/export/text.hpp"
#include "io/result/read.hpp"

// Without groups every block is one edge, and these say "edge" where io/export/tables.hpp would say
// "block". With groups they give what it gives.

namespace blockggm::report {

std::string word_fit(const StoredFit& fit);
std::string word_selection(const StoredFit& fit);
TextTable word_visited_table(const StoredFit& fit, int most);

}  // namespace blockggm::report
