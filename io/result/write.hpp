#pragma once

#include <string>
#include <vector>

#include "core/analysis/result.hpp"
#include "io/hdf5/file.hpp"

// The layout is described in docs/results.md. The caller sets the root attributes, of which readers
// use the integers `format_version` and `complete` (0 or 1) and the text `command`, and show the
// rest.

namespace blockggm {

inline constexpr int kFormatVersion = 3;

/// Writes /summary, /posterior and /sample_stats.
void write_fit(const hdf5::Group& root, const Result& result, Wording wording = as_flag);

/// The attributes of /summary, and of a study's fit: whole numbers, reals and texts, in order.
struct Attributes {
  using Value = std::variant<std::int64_t, double, std::string>;

  std::vector<std::string> names;
  std::vector<Value> values;

  void add(std::string name, Value value);
  void write_to(const hdf5::Group& group) const;
  void transfer(Archive& archive) { archive("names", names)("values", values); }
};
/// With the verdict, and the rule that selected the graph.
Attributes fit_attributes(const Result& result, Wording wording);
void add_selection(Attributes& attributes, const Selection& selection);

/// The name of each variable's group.
std::vector<std::string> variable_groups(const Partition& partition);

}  // namespace blockggm
