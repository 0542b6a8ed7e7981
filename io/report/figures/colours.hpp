#pragma once

#include <string>
#include <vector>

namespace blockggm::report {

inline constexpr const char* kInk = "#26303d";
inline constexpr const char* kMuted = "#7b8696";
inline constexpr const char* kSlate = "#55627a";
inline constexpr const char* kRule = "#e3e7ed";
inline constexpr const char* kPaper = "#f6f8fb";
inline constexpr const char* kPositive = "#2563ad";
inline constexpr const char* kNegative = "#d0552b";

inline constexpr int kCategoryColours = 39;

/// The colour of a group, chain or method. Neighbouring numbers differ clearly, and the colours
/// repeat after kCategoryColours.
std::string category_colour(int index);

/// Evenly spaced colours for the values from `low` to `high`.
struct ColourScale {
  std::vector<std::string> colours;
  double low = 0;
  double high = 1;
  /// If not empty, the scale is of categories, and these name them.
  std::vector<std::string> labels;

  /// From 0 to `limit`, palest at zero.
  static ColourScale probability(double limit = 1);
  /// From −`limit` to `limit`, palest at zero.
  static ColourScale diverging(double limit);

  /// The position in `colours` nearest to `value`.
  int level(double value) const;
};

}  // namespace blockggm::report
