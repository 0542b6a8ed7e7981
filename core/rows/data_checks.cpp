#include "core/rows/data_checks.hpp"

#include <fmt/format.h>

#include "core/base/words.hpp"
#include "core/rows/scatter.hpp"

namespace blockggm {

void check_collinearity(const Scatter& data, const Vector& rounding,
                        const std::vector<std::string>& variables, Findings& findings) {
  constexpr int kMostWarnings = 10;
  const std::vector<Dependence> dependences = find_dependences(data, kMostWarnings + 1, rounding);
  for (int k = 0; k < std::min(count(dependences), kMostWarnings); ++k) {
    const std::string& column = variables[dependences[k].column];
    std::vector<std::string> sources;
    for (const int source : dependences[k].sources) sources.push_back(variables[source]);
    std::vector<int> all = dependences[k].sources;
    all.push_back(dependences[k].column);
    const Matrix among = data.scatter(all, all);
    const bool has_constant_sum = all.size() > 2 && among.sum() < 0.01 * among.trace();
    const char* exactly = sources.size() == 1 ? "a duplicate of, or exactly collinear with,"
                                              : "exactly collinear with";
    findings.push_back(doubt(
        "collinear-column",
        fmt::format("column {} is {} {}, so the graph will be ruled by that", in_quotes(column),
                    dependences[k].is_exact ? exactly : "collinear, up to rounding, with",
                    listed_in_quotes(sources)),
        has_constant_sum ? "their sum is constant, so if they are the parts of a whole, or "
                           "log-ratios, give them to `composition=PATTERN`"
                         : "`drop` the one that was worked out from the others",
        {column}));
  }
  if (count(dependences) > kMostWarnings) {
    findings.push_back(warning("collinear-column", "further columns are collinear too"));
  }
}

void check_collinearity(RowMoments& complete, double rows, const Vector& rounding,
                        const std::vector<std::string>& variables, Findings& findings) {
  if (static_cast<double>(complete.rows()) <= std::min(rows / 2, 49.0)) return;
  check_collinearity(complete.data(true), rounding, variables, findings);
}

void check_prior_scale(const RowFrame& frame, const Vector& variances, double degrees,
                       Findings& findings, bool may_be_scaled) {
  std::vector<std::string> swamped;
  std::vector<std::string> outgrown;
  for (int j = 0; degrees > 0 && j < variances.size(); ++j) {
    const double ratio = variances[j] / frame.inverse_scale(j, j);
    if (ratio < 0.25 && degrees * ratio < 10) swamped.push_back(frame.variables[j]);
    if (ratio > 1e4) outgrown.push_back(frame.variables[j]);
  }
  const std::string remedy =
      std::string(may_be_scaled ? "leave out `no-scale`, " : "") +
      "put the data in units that give a variance near 1, or match `inverse-scale` to theirs";
  if (!swamped.empty()) {
    findings.push_back(doubt("prior-swamps-data",
                             "the prior's D swamps the likelihood: it is over a tenth of the sum "
                             "of squares of " +
                                 listed_in_quotes(swamped),
                             remedy, swamped));
  }
  if (!outgrown.empty()) {
    findings.push_back(
        doubt("data-outgrow-prior",
              "the variance of " + listed_in_quotes(outgrown) +
                  " is over 10,000 times the prior's D, which makes the graph sparser",
              remedy, outgrown));
  }
}

}  // namespace blockggm
