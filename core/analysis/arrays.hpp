#pragma once

#include "core/analysis/result.hpp"

// A network of a result as the named arrays of docs/reference/results.md, which a file and the
// library both hold. They come one at a time, for together they can be large.

namespace blockggm {

/// What an array's values are, which decides how to store them.
enum class ValueKind { kReal, kFlag, kDenseReal };

using ArrayVisitor = std::function<void(LabelledArray, ValueKind)>;

/// The arrays of /summary that a fit of a study has too.
void visit_estimates(const Result& result, const ArrayVisitor& visit);
/// The others: the selected and the visited graphs of the groups, the tallies, and the model's
/// own.
void visit_details(const Result& result, const ArrayVisitor& visit);

/// Of those, the graphs of the groups that `selection` decides.
void visit_selected(const PosteriorSummary& summary, const Selection& selection,
                    const ArrayVisitor& visit);

/// Arrays whose first axes are (chain, draw), from chains that are cut to a rectangle.
struct Samples {
  struct Array {
    std::string name;
    std::vector<Axis> axes;  ///< The further ones.
    /// The values over those at a place in the rectangle. It reads the result.
    std::function<std::vector<double>(int chain, int draw)> at;
    ValueKind kind = ValueKind::kReal;
  };

  std::vector<Axis> axes;                ///< `draw` is marked by the first chain's iterations.
  std::vector<std::int64_t> iterations;  ///< Of every place, if the chains differ in them.
  std::vector<Array> arrays;             ///< None if nothing was stored.
};

/// /posterior and /sample_stats.
Samples stored_draws(const Result& result);
Samples stored_traces(const Result& result);

/// The M×M adjacency matrix of the multigraph that has these `blocks`.
std::vector<double> block_flags(const Partition& partition, std::span<const int> blocks);

}  // namespace blockggm
