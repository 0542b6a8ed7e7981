#pragma once

#include "drivers/job/job.hpp"
#include "io/hdf5/file.hpp"

namespace blockggm {

/// Writes the root attributes: the versions, the command, a hash of the input and every setting,
/// with
/// "_" for "-" in its name. A setting that the job settled is taken from it, not from `provenance`.
void write_job_attributes(const hdf5::Group& root, const Job& job, const Provenance& provenance,
                          bool complete);

/// The command line and settings recorded in a result.
Provenance read_provenance(const hdf5::Group& root);

}  // namespace blockggm
