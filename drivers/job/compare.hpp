#pragma once

#include <string>
#include <vector>

#include "drivers/job/job.hpp"

// Each function lists what differs, such as "--thin (1, then 2)". An empty list means agreement.

namespace blockggm {

using Differences = std::vector<std::string>;

/// The method of `run` with the same method and scenario, or null.
const Method* matching_method(const Run& run, const Method& like);

/// What keeps `wanted` from being `saved` or an extension of it: longer, with more chains,
/// replicates or methods, or with a smaller target.
Differences resume_differences(const Job& saved, const Job& wanted);

/// What keeps two jobs from being about the same posteriors. Lengths and tuning may differ.
Differences problem_differences(const Job& first, const Job& second);

/// What keeps two runs from being shards of one.
Differences shard_differences(const Run& first, const Run& second);

/// The first few, as indented lines, each after a line end.
std::string difference_lines(const Differences& differences);

}  // namespace blockggm
