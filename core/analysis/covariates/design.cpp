#include "core/analysis/covariates/design.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "core/base/words.hpp"
#include "core/model/products.hpp"

namespace blockggm {
namespace {

using CovariateCell = CovariateColumn::Cell;
/// The rows of each distinct value, with numbers before text and each in order.
using Levels = std::map<CovariateCell, std::vector<int>>;

Levels levels_of(const CovariateColumn& column) {
  Levels levels;
  for (int row = 0; row < count(column.cells); ++row) levels[column.cells[row]].push_back(row);
  return levels;
}

bool is_text(const CovariateCell& cell) {
  return std::holds_alternative<std::string>(cell);
}

std::string level_text(const CovariateCell& cell) {
  return is_text(cell) ? std::get<std::string>(cell) : fmt::format("{}", std::get<double>(cell));
}

bool has_levels(const CovariateColumn& column) {
  return column.is_categorical || std::ranges::any_of(column.cells, is_text);
}

/// A column of the design matrix.
struct Term {
  std::string effect;
  std::string covariate;
  Vector values;
};

class TermMaker {
 public:
  TermMaker(const UsedCovariates& used, const ProblemSpec& spec, Findings& findings)
      : used_(&used), spec_(&spec), findings_(&findings) {}

  /// Returns how the covariate is taken, for a note.
  std::string add(const CovariateColumn& column) {
    const Levels levels = levels_of(column);
    if (levels.size() == 1) {
      refuse("constant-covariate", column,
             "is " + in_quotes(level_text(levels.begin()->first)) + " in every row",
             "leave it out of `covariates`");
    }
    return has_levels(column) ? add_levels(column, levels) : add_numbers(column, levels);
  }

  std::vector<Term> terms;

 private:
  [[noreturn]] void refuse(const char* code, const CovariateColumn& column,
                           const std::string& fault, std::string remedy) const {
    throw Refusal(code, fmt::format("the covariate {} {}", in_quotes(column.name), fault),
                  std::move(remedy), {column.name});
  }

  std::string place_of(const CovariateColumn& column, int row) const {
    return column.place_for(
        fmt::format("{} of {}", spec_->places->name({used_->places[row]}), spec_->source));
  }

  std::string add_numbers(const CovariateColumn& column, const Levels& levels) {
    Vector values(count(column.cells));
    for (int row = 0; row < values.size(); ++row) {
      values[row] = std::get<double>(column.cells[row]);
      if (std::abs(values[row]) < 1e100) continue;
      refuse("bad-covariate", column,
             fmt::format("is {} in {}", values[row], place_of(column, row)), "");
    }
    constexpr int kMostCodes = 10;
    if (count(levels) > 2 && count(levels) <= kMostCodes &&
        values == values.array().round().matrix() &&
        values.maxCoeff() - values.minCoeff() + 1 == count(levels)) {
      findings_->push_back(warning(
          "coded-covariate",
          fmt::format("the covariate {} has only the whole numbers {} to {}, and is taken as a "
                      "quantity",
                      in_quotes(column.name), values.minCoeff(), values.maxCoeff()),
          "if they are codes, as of batches, name it in `categorical`", {column.name}));
    }
    terms.push_back({column.name, column.name, std::move(values)});
    return in_quotes(column.name);
  }

  std::string add_levels(const CovariateColumn& column, const Levels& levels) {
    const auto& [first, first_rows] = *levels.begin();
    if (const auto& [last, rows] = *levels.rbegin(); !is_text(first) && !column.is_categorical) {
      refuse("bad-covariate", column,
             fmt::format("has numbers, but {} in {}", in_quotes(level_text(last)),
                         place_of(column, rows.front())),
             "correct that cell or, if all are names of levels, name it in `categorical`");
    }
    for (const auto& [level, rows] : levels) {
      if (rows.size() > 1) continue;
      refuse(
          "lone-level", column,
          fmt::format("has the level {} only in {}, so that row would say nothing of the graph",
                      in_quotes(level_text(level)), place_of(column, rows.front())),
          "join it to another level, or " + spec_->places->removal({used_->places[rows.front()]}));
    }
    constexpr int kMostLevels = 1000;
    if (count(levels) > kMostLevels) {
      refuse("bad-covariate", column,
             fmt::format("has {} levels, and the most is {}", levels.size(), kMostLevels), "");
    }
    for (const auto& [level, rows] : levels) {
      if (level == first) continue;
      terms.push_back(
          {column.name + "=" + level_text(level), column.name, Vector::Zero(count(column.cells))});
      terms.back().values(rows).setOnes();
    }
    return fmt::format("{} ({} levels, each against {})", in_quotes(column.name), levels.size(),
                       in_quotes(level_text(first)));
  }

  const UsedCovariates* used_;
  const ProblemSpec* spec_;
  Findings* findings_;
};

/// `weights` combine the terms up to number `last` into nothing.
[[noreturn]] void refuse_redundant(const std::vector<Term>& terms, int last,
                                   const Vector& weights) {
  const auto spread = [&](int k) {
    return std::abs(weights[k]) *
           (terms[k].values.array() - terms[k].values.mean()).matrix().norm();
  };
  const std::string& name = terms[last].covariate;
  std::vector<std::string> sources;
  for (int k = 0; k < last; ++k) {
    const std::string& other = terms[k].covariate;
    if (spread(k) > 1e-4 * spread(last) && other != name && std::ranges::count(sources, other) == 0)
      sources.push_back(other);
  }
  throw Refusal(
      "redundant-covariate",
      fmt::format("the covariate {} follows from {}, so their effects cannot be told apart",
                  in_quotes(terms[last].effect), listed_in_quotes(sources)),
      "leave one of them out of `covariates`", {name});
}

// Gram-Schmidt, done twice over so that no digits are lost. Column k of `recipes` combines the
// terms into column k of the basis.
void orthonormalise(const std::vector<Term>& terms, int constants, Covariates& covariates) {
  const int rank = count(terms);
  Matrix& basis = covariates.basis.setZero(terms.front().values.size(), rank);
  Matrix recipes = Matrix::Identity(rank, rank);
  for (int k = 0; k < rank; ++k) {
    Vector rest = terms[k].values;
    for (int step = 0; step < 2 * k; ++step) {
      const double overlap = basis.col(step % k).dot(rest);
      rest -= overlap * basis.col(step % k);
      recipes.col(k) -= overlap * recipes.col(step % k);
    }
    const double norm = rest.norm();
    if (k > 0 &&
        !(norm > 1e-5 * (terms[k].values.array() - terms[k].values.mean()).matrix().norm()))
      refuse_redundant(terms, k, recipes.col(k));
    basis.col(k) = rest / norm;
    recipes.col(k) /= norm;
  }
  covariates.to_effects = recipes.bottomRows(rank - constants);
}

bool lies_at_one_end(const Vector& column, const std::vector<int>& rows) {
  std::vector<int> is_inside(column.size());
  for (const int row : rows) is_inside[row] = 1;
  std::array least{HUGE_VAL, HUGE_VAL};
  std::array most{-HUGE_VAL, -HUGE_VAL};
  for (int row = 0; row < column.size(); ++row) {
    least.at(is_inside[row]) = std::fmin(least.at(is_inside[row]), column[row]);
    most.at(is_inside[row]) = std::fmax(most.at(is_inside[row]), column[row]);
  }
  return least[1] >= most[0] || most[1] <= least[0];
}

}  // namespace

void set_covariates(const UsedCovariates& used, bool has_constant, const ProblemSpec& spec,
                    Problem& problem, Findings& findings) {
  const int n = count(used.places);
  TermMaker maker(used, spec, findings);
  if (has_constant) maker.terms.push_back({"", "", Vector::Ones(n)});
  std::string names;
  for (const CovariateColumn& column : used.columns)
    names += (names.empty() ? "" : ", ") + maker.add(column);
  const int rank = count(maker.terms);
  if (n - rank < 2) {
    throw Refusal("too-few-rows",
                  fmt::format("{} has {}, and with these covariates at least {} are needed",
                              spec.source, counted(n, "row"), rank + 2));
  }
  Covariates& covariates = problem.covariates.emplace();
  orthonormalise(maker.terms, has_constant ? 1 : 0, covariates);
  for (int k = has_constant ? 1 : 0; k < rank; ++k)
    covariates.effects.push_back(maker.terms[k].effect);
  covariates.removed.setZero(count(covariates.effects), count(spec.variables));
  findings.push_back(note("covariates", fmt::format("adjusted for {}, which leaves {} of freedom",
                                                    names, counted(n - rank, "degree"))));
}

void warn_of_separation(const UsedCovariates& used, const Matrix& rows, const ProblemSpec& spec,
                        Findings& findings) {
  for (const CovariateColumn& column : used.columns) {
    const Levels levels = levels_of(column);
    if (!has_levels(column) && levels.size() > 2) continue;
    std::vector<std::string> separated;
    for (int j = 0; j < rows.cols(); ++j) {
      const Vector values = rows.col(j);
      if (std::ranges::any_of(
              levels, [&](const auto& level) { return lies_at_one_end(values, level.second); }))
        separated.push_back(spec.variables[j]);
    }
    if (separated.empty()) continue;
    findings.push_back(warning(
        "separated-level",
        fmt::format("some level of the covariate {} has only the highest or only the lowest values "
                    "of {}. Ranks then tell the sign of its effect, but not the size",
                    in_quotes(column.name), listed_in_quotes(separated)),
        "", separated));
  }
}

}  // namespace blockggm
