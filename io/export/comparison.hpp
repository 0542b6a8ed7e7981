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

/// The pairs, the blocks or the variables of a comparison, which must outlive this.
class ComparedFamily {
 public:
  /// `what` is edges, blocks or nodes. Throws Refusal if it is not.
  ComparedFamily(const Comparison& comparison, const std::string& what);

  /// Those that differ come first, and all go by their q-values.
  const Places& places() const { return labelled_.places; }
  int differing() const;
  /// Those that differ, and then others up to `least` in all, but no more than `most`.
  Places first(int least, int most = std::numeric_limits<int>::max()) const;
  TextTable table(const Places& rows) const;
  Listing listing() const;

  const Discoveries* tests = nullptr;
  const ValueContrast* values = nullptr;

 private:
  std::string unit_;
  Partition named_;  // A pair is one of its blocks, and a variable one of its groups.
  Listing labelled_;
  std::string value_name_;
  const PresenceContrast* presence_ = nullptr;
  const ValueContrast* information_ = nullptr;  // Of blocks, whose `values` are their correlations.
};

std::string terminal_comparison(const Comparison& comparison, Wording wording);

}  // namespace blockggm
