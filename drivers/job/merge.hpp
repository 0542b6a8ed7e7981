#pragma once

#include <string>
#include <vector>

#include "drivers/job/job.hpp"

namespace blockggm {

struct MergePart {
  std::string file;
  Job job;
};

/// The job that the parts make together. The shards of a run become that run, whatever their order;
/// other runs follow one another. Throws Refusal, naming the files, on mismatched problems,
/// duplicated chains and missing shards.
Job merge_jobs(const std::vector<MergePart>& parts);

}  // namespace blockggm
