#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "core/analysis/panel/signs.hpp"
#include "core/base/words.hpp"
#include "core/posterior/diagnostics.hpp"
#include "core/table/unicode.hpp"
#include "core/table/vocabulary.hpp"

namespace blockggm {
namespace {

/// The rows that have each value, in the values' order.
using Clusters = std::map<double, std::vector<int>>;

bool is_subject_name(const std::string& name) {
  const std::string loose = loose_name(name);
  for (const std::string stem :
       {"subj", "subject", "person", "patient", "participant", "respondent"}) {
    for (const char* ending : {"", "id", "no", "nr", "num", "number", "code"}) {
      if (loose == stem + ending) return true;
    }
  }
  return is_identifier_name(name);
}

/// Whether the means of a column jump from each cluster to the next, beyond what its spread within
/// them explains. Those along a quantity, such as age, change smoothly.
bool jumps_between(const Clusters& clusters, const std::vector<PlacedRow>& rows, int column) {
  double within = 0;
  double degrees = 0;
  std::vector<std::pair<double, double>> means;  // With the number of their cells.
  for (const auto& [value, members] : clusters) {
    double cells = 0;
    double mean = 0;
    for (const int row : members) {
      const double cell = rows[row].values[column];
      if (std::isnan(cell)) continue;
      const double step = cell - mean;
      mean += step / ++cells;
      within += step * (cell - mean);
    }
    if (cells == 0) continue;
    means.emplace_back(mean, cells);
    degrees += cells - 1;
  }
  if (means.size() < 3 || degrees < 20) return false;
  std::vector<double> bends;
  for (int k = 1; k + 1 < count(means); ++k) {
    bends.push_back(std::pow(means[k - 1].first - 2 * means[k].first + means[k + 1].first, 2) /
                    (1 / means[k - 1].second + 4 / means[k].second + 1 / means[k + 1].second));
  }
  // The median of χ² on one degree of freedom, and three standard errors of each side.
  constexpr double kMedian = 0.455;
  const double chance =
      std::pow(1 + 4.2 / std::sqrt(count(bends)), 2) * (1 + 4.2 / std::sqrt(degrees));
  return quantile(bends, 0.5) > std::max(chance, 1.5) * kMedian * within / degrees;
}

/// `own` is its column in `rows`, or −1.
bool tells_subjects_apart(const std::string& name, const std::vector<double>& cells,
                          const std::vector<PlacedRow>& rows, int own) {
  constexpr int kFewestUnnamed = 8;
  constexpr int kMostOthers = 16;
  if (!std::ranges::all_of(cells, [](double cell) { return cell == std::floor(cell); }))
    return false;
  Clusters clusters;
  for (int row = 0; row < count(cells); ++row) clusters[cells[row]].push_back(row);
  if (clusters.size() < 2 || 3 * clusters.size() > 2 * cells.size()) return false;
  const bool is_named = is_subject_name(name);
  const auto is_together = [](const auto& cluster) {
    return cluster.second.back() - cluster.second.front() < count(cluster.second);
  };
  if (is_named && std::ranges::all_of(clusters, is_together)) return true;
  if (count(clusters) < kFewestUnnamed) return false;
  // People give like numbers of rows, whereas a count or a score has common values and rare ones.
  double squares = 0;
  for (const auto& [value, members] : clusters) squares += std::pow(count(members), 2);
  const double unevenness = squares * count(clusters) / std::pow(count(cells), 2);
  if (unevenness > 2) return false;
  if (is_named && unevenness < 1.3) return true;
  const int columns = count(rows.front().values);
  const int tries = std::min(columns, kMostOthers);
  int jumping = 0;
  for (int k = 0; k < tries; ++k) {
    const int other = k * columns / tries;
    jumping += other != own && jumps_between(clusters, rows, other) ? 1 : 0;
  }
  return jumping >= std::max(2, (tries + 1) / 3);
}

}  // namespace

void check_identifiers(ValueReview& review, const CovariateColumns& covariates) {
  const std::vector<PlacedRow>& rows = review.sketch.head();
  if (rows.empty()) return;
  std::vector<double> cells(rows.size());
  const auto check = [&](const std::string& name, int own, const char* role) {
    if (!tells_subjects_apart(name, cells, rows, own)) return;
    std::erase_if(review.findings, [&](const Finding& finding) {
      return finding.code == "possible-identifier" && finding.variables == std::vector{name};
    });
    review.findings.push_back(doubt(
        "subject-column",
        fmt::format("{}: column {} seems to tell people or other clusters of rows apart, but is "
                    "taken as {}, and the rows as independent. Differences between them then pass "
                    "for edges",
                    review.source, in_quotes(name), role),
        "give its name as `subject`, which fits the networks within and between them; if it counts "
        "days, give it as `day`, with `lags=1`",
        {name}));
  };
  for (int j = 0; j < review.sketch.columns(); ++j) {
    if (review.sketch.ends(j).has_fractions) continue;
    for (int row = 0; row < count(rows); ++row) cells[row] = rows[row].values[j];
    check(review.names[j], j, "a variable");
  }
  for (const CovariateColumn& column : covariates) {
    for (int row = 0; row < count(rows); ++row) {
      const auto* number = std::get_if<double>(&column.cells[row]);
      cells[row] =
          number != nullptr && !column.is_categorical && !column.is_quantity ? *number : NAN;
    }
    check(column.name, -1, "a quantity with a slope");
  }
}

}  // namespace blockggm
