#pragma once

#include "io/result/format.hpp"
#include "io/result/named_arrays.hpp"

// The layout is described in docs/reference/results.md. The caller sets the root attributes, of
// which readers use the integers `format_version` and `complete` (0 or 1) and the text `command`,
// and show the rest.

namespace blockggm {

/// Writes /summary, /posterior, /sample_stats and /data. A further network has the arrays of the
/// first in /networks/NAME, and the three others within that.
void write_fit(const hdf5::Group& root, const Result& result, Wording wording = as_flag);

/// What a study's fit shares with /summary: the attributes, findings and visit_estimates().
NamedArrays fit_estimates(const Result& result, Wording wording);

}  // namespace blockggm
