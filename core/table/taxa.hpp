#pragma once

#include "core/base/finding.hpp"

// Variables that are named by their lineage, such as k__Bacteria|p__Firmicutes or k__Bacteria;
// p__Firmicutes.

namespace blockggm {

/// The rank's name, such as "species", if `text` is that or its letter.
std::optional<std::string> spell_rank(const std::string& text);

/// False for a taxon of another rank than this, and true for any other name.
bool suits_rank(const std::string& name, const std::string& rank);

/// Throws Refusal unless the `names` have taxa of this rank, and all that lie below it are part of
/// one.
void require_rank(const std::vector<std::string>& names, const std::string& rank,
                  const std::string& source);

/// Doubts variables of which some are taxa that contain others.
void check_nested_taxa(const std::vector<std::string>& names, const std::string& source,
                       Findings& findings);

}  // namespace blockggm
