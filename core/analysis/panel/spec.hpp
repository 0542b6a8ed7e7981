#pragma once

#include <optional>
#include <string>
#include <vector>

namespace blockggm {

/// The frequencies that filtered series hold, in cycles a row.
struct Band {
  double low = 0;
  double high = 0.5;
  bool is_found = false;  ///< Whether each series shows its own, within those.
};

/// From "auto" or "LOW,HIGH". Nothing unless 0 ≤ LOW < HIGH ≤ 0.5.
std::optional<Band> band_in(const std::string& text);

/// What the user says of people and time.
struct PanelSpec {
  // The names of the key columns, or empty.
  std::string subject;
  std::string day;
  std::string time;

  int lags = 0;
  double lag_deviation = 0.3;
  bool has_trend = false;
  std::optional<Band> band;

  /// Those of the three that are given, in that order.
  std::vector<std::string> keys() const {
    std::vector<std::string> names{subject, day, time};
    std::erase(names, "");
    return names;
  }
  /// Whether the rows are not fitted as independent ones.
  bool links_rows() const { return !subject.empty() || lags > 0 || band; }
  bool is_given() const { return links_rows() || has_trend || !keys().empty(); }
};

}  // namespace blockggm
