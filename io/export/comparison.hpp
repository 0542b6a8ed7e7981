#pragma once

#include "core/compare/comparison.hpp"
#include "io/export/listings.hpp"
#include "io/export/text.hpp"

// The sentences and tables of a comparison, for the terminal, the report and CSV.

namespace blockggm {

/// The two fits, with their rows and edges.
std::string describe_populations(const Comparison& comparison);
/// How many pairs, blocks and strengths differ.
std::string describe_differences(const Comparison& comparison);
/// How many edges are probably in one graph only, and why that is no difference.
std::string describe_absences(const Comparison& comparison);

/// The rows and columns of a family's members: those that differ first, then by their q-values.
struct ComparedFamily {
  Places places;
  int differing = 0;

  /// Those that differ, and then others up to `least` in all.
  Places first(int least) const;
};
ComparedFamily compared_pairs(const Comparison& comparison);
ComparedFamily compared_blocks(const Comparison& comparison);
ComparedFamily compared_strengths(const Comparison& comparison);

TextTable compared_pair_table(const Comparison& comparison, const Places& pairs);
TextTable compared_block_table(const Comparison& comparison, const Places& blocks);
TextTable compared_strength_table(const Comparison& comparison, const Places& variables);

std::string terminal_comparison(const Comparison& comparison, Wording wording);
Listing comparison_listing(const Comparison& comparison, const std::string& what);

}  // namespace blockggm
