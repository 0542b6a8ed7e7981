#pragma once

#include <functional>
#include <map>

#include "core/compare/data_correlation.hpp"
#include "core/posterior/summary.hpp"

namespace blockggm {

/// One of the two fits of a comparison.
struct Population {
  std::string name;  ///< What messages call it.
  PosteriorSummary posterior;
  std::optional<DataCorrelation> data;
  /// By the program's names. An option that is absent has its default.
  std::map<std::string, std::string> settings;
  bool learnt_groups = false;
  bool converged = false;
  Findings doubts;

  /// One for each stored draw of K, which `precision` gives by its number.
  std::vector<double> draw_weights;
  std::function<Matrix(int)> precision;

  bool has_curves() const {
    return settings.contains("command") && settings.at("command") == "smooth";
  }
};

/// How the second of two fits lines up with the first.
struct Matching {
  std::vector<int> variables;  ///< The second's place for each of the first's variables.
  /// Over the first's variables. Each is its own if either fit learnt its groups.
  Partition groups;
  bool has_shared_groups = true;
};

/// Throws Refusal, naming what differs, unless the fits have the same variables in some order, the
/// same groups under some names, the same model and kind of blocks, and stored draws. Adds a
/// finding for all else that weakens their comparison.
Matching match_populations(const Population& first, const Population& second, Findings& findings);

}  // namespace blockggm
