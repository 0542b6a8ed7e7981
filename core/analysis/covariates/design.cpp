#include "core/analysis/covariates/design.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "core/base/words.hpp"
#include "core/kernel/products.hpp"

namespace blockggm {
namespace {

using CovariateCell = CovariateColumn::Cell;
/// The rows of each distinct value, with numbers before text and each in order.
using LevelRows = std::map<CovariateCell, std::vector<int>>;

LevelRows levels_of(const CovariateColumn& column) {
  LevelRows levels;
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
  int effect;  ///< −1 for the constant.
  std::string covariate;
  Vector values;
};

/// The covariate that has the most levels, if it has too many to write them out.
const CovariateColumn* worth_absorbing(const CovariateColumns& columns) {
  const CovariateColumn* found = nullptr;
  std::size_t most = 20;
  for (const CovariateColumn& column : columns) {
    const std::size_t levels = has_levels(column) ? levels_of(column).size() : 0;
    if (levels > most) found = &column;
    most = std::max(most, levels);
  }
  return found;
}

class TermMaker {
 public:
  TermMaker(const UsedCovariates& used, bool has_constant, bool absorbs, Findings& findings)
      : absorbed(absorbs ? worth_absorbing(used.columns) : nullptr),
        used_(&used),
        has_constant_(has_constant),
        findings_(&findings) {
    if (has_constant && absorbed == nullptr)
      terms.push_back({-1, "", Vector::Ones(count(used.rows))});
  }

  /// Returns how the covariate is taken, for a note.
  std::string add(const CovariateColumn& column) {
    const LevelRows levels = levels_of(column);
    if (levels.size() == 1) {
      refuse("constant-covariate", column,
             "is " + in_quotes(level_text(levels.begin()->first)) + " in every row",
             "leave it out of `covariates`");
    }
    return has_levels(column) ? add_levels(column, levels) : add_numbers(column, levels);
  }

  const CovariateColumn* absorbed;
  std::vector<Term> terms;
  Covariates covariates;  ///< With its effects, and any absorbed levels.

 private:
  [[noreturn]] void refuse(const char* code, const CovariateColumn& column,
                           const std::string& fault, std::string remedy) const {
    throw Refusal(code, fmt::format("the covariate {} {}", in_quotes(column.name), fault),
                  std::move(remedy), {column.name});
  }

  std::string place_of(const CovariateColumn& column, int row) const {
    return column.place_for(
        fmt::format("{} of {}", used_->places->name({used_->rows[row]}), used_->source));
  }

  std::string add_numbers(const CovariateColumn& column, const LevelRows& levels) {
    Vector values(count(column.cells));
    for (int row = 0; row < values.size(); ++row) {
      values[row] = std::get<double>(column.cells[row]);
      if (std::abs(values[row]) < 1e100) continue;
      refuse("bad-covariate", column,
             fmt::format("is {} in {}", values[row], place_of(column, row)), "");
    }
    constexpr int kMostCodes = 10;
    if (!column.is_quantity && count(levels) > 2 && count(levels) <= kMostCodes &&
        values == values.array().round().matrix() &&
        values.maxCoeff() - values.minCoeff() + 1 == count(levels)) {
      findings_->push_back(warning(
          "coded-covariate",
          fmt::format("the covariate {} has only the whole numbers {} to {}, and is taken as a "
                      "quantity",
                      in_quotes(column.name), values.minCoeff(), values.maxCoeff()),
          "if they are codes, as of batches, name it in `categorical`", {column.name}));
    }
    terms.push_back({count(covariates.effects), column.name, std::move(values)});
    covariates.effects.push_back(column.name);
    return in_quotes(column.name);
  }

  std::string add_levels(const CovariateColumn& column, const LevelRows& levels) {
    const auto& [first, first_rows] = *levels.begin();
    if (const auto& [last, rows] = *levels.rbegin(); !is_text(first) && !column.is_categorical) {
      refuse("bad-covariate", column,
             fmt::format("has numbers, but {} in {}", in_quotes(level_text(last)),
                         place_of(column, rows.front())),
             "correct that cell or, if all are names of levels, name it in `categorical`");
    }
    for (const auto& [level, rows] : levels) {
      if (rows.size() > 1) continue;
      refuse("lone-level", column,
             fmt::format("has the level {} only in {}, so that row would say nothing of the graph",
                         in_quotes(level_text(level)), place_of(column, rows.front())),
             "join it to another level, or " + used_->places->removal({used_->rows[rows.front()]}));
    }
    constexpr int kMostLevels = 1000;
    if (count(levels) > kMostLevels) {
      refuse("bad-covariate", column,
             fmt::format("has {} levels, and the most is {}", levels.size(), kMostLevels), "");
    }
    if (&column == absorbed) absorb(levels);
    for (const auto& [level, rows] : levels) {
      if (level == first) continue;
      if (&column != absorbed) {
        terms.push_back(
            {count(covariates.effects), column.name, Vector::Zero(count(column.cells))});
        terms.back().values(rows).setOnes();
      }
      covariates.effects.push_back(column.name + "=" + level_text(level));
    }
    return fmt::format("{} ({} levels, each against {})", in_quotes(column.name), levels.size(),
                       in_quotes(level_text(first)));
  }

  void absorb(const LevelRows& levels) {
    Levels numbered{std::vector<int>(used_->rows.size()), has_constant_ ? 0 : -1};
    for (const auto& [level, rows] : levels) {
      for (const int row : rows) numbered.of_row[row] = numbered.size;
      ++numbered.size;
    }
    covariates.absorbed = {std::move(numbered), count(covariates.effects), has_constant_};
  }

  const UsedCovariates* used_;
  bool has_constant_;
  Findings* findings_;
};

double spread_of(const Vector& values) {
  return (values.array() - values.mean()).matrix().norm();
}

/// `weights` combine the terms up to number `last` into nothing, or into absorbed levels.
[[noreturn]] void refuse_redundant(const TermMaker& maker, int last, const Vector& weights) {
  const std::vector<Term>& terms = maker.terms;
  const auto spread = [&](int k) { return std::abs(weights[k]) * spread_of(terms[k].values); };
  Vector sum = terms[last].values;
  const std::string& name = terms[last].covariate;
  std::vector<std::string> sources;
  for (int k = 0; k < last; ++k) {
    const std::string& other = terms[k].covariate;
    sum += weights[k] * terms[k].values;
    if (spread(k) > 1e-4 * spread(last) && other != name && std::ranges::count(sources, other) == 0)
      sources.push_back(other);
  }
  if (maker.absorbed != nullptr && spread_of(sum) > 1e-4 * spread(last))
    sources.push_back(maker.absorbed->name);
  throw Refusal(
      "redundant-covariate",
      fmt::format("the covariate {} follows from {}, so their effects cannot be told apart",
                  in_quotes(maker.covariates.effects[terms[last].effect]),
                  listed_in_quotes(sources)),
      "leave one of them out of `covariates`", {name});
}

// Gram-Schmidt, done twice over so that no digits are lost. Column k of `recipes` combines the
// terms, less their means in the absorbed levels, into column k of the basis.
void orthonormalise(TermMaker& maker, int n) {
  const std::vector<Term>& terms = maker.terms;
  Covariates& covariates = maker.covariates;
  const int rank = count(terms);
  const Levels levels = covariates.levels();
  Matrix& basis = covariates.basis.setZero(n, rank);
  Matrix recipes = Matrix::Identity(rank, rank);
  Matrix level_means(levels.size, rank);
  for (int k = 0; k < rank; ++k) {
    Vector rest = terms[k].values;
    level_means.col(k) = levels.means(rest);
    levels.add_to(rest, level_means.col(k), -1);
    levels.add_to(rest, levels.means(rest), -1);
    for (int step = 0; step < 2 * k; ++step) {
      const double overlap = basis.col(step % k).dot(rest);
      rest -= overlap * basis.col(step % k);
      recipes.col(k) -= overlap * recipes.col(step % k);
    }
    const double norm = rest.norm();
    if (!(norm > 1e-5 * spread_of(terms[k].values))) refuse_redundant(maker, k, recipes.col(k));
    basis.col(k) = rest / norm;
    recipes.col(k) /= norm;
  }
  covariates.to_effects.setZero(count(covariates.effects), rank);
  for (int k = 0; k < rank; ++k) {
    if (terms[k].effect >= 0) covariates.to_effects.row(terms[k].effect) = recipes.row(k);
  }
  if (const auto& absorbed = covariates.absorbed) {
    covariates.to_effects.middleRows(absorbed->first_effect, absorbed->effects()) =
        -absorbed->contrasts(multiply(level_means, recipes));
  }
}

/// Whether all the cells of some level lie at or below, or at or above, all the others.
bool has_level_at_one_end(const Vector& column, const LevelRows& levels) {
  const auto has_lowest = [&](double sign) {
    std::vector<std::pair<double, double>> ranges;
    for (const auto& [level, rows] : levels) {
      auto& [least, most] = ranges.emplace_back(HUGE_VAL, -HUGE_VAL);
      for (const int row : rows) {
        least = std::fmin(least, sign * column[row]);
        most = std::fmax(most, sign * column[row]);
      }
    }
    std::partial_sort(ranges.begin(), ranges.begin() + 2, ranges.end());
    return ranges[0].second <= ranges[1].first;
  };
  return has_lowest(1) || has_lowest(-1);
}

}  // namespace

Covariates make_covariates(const UsedCovariates& used, bool has_constant, bool absorbs,
                           Findings& findings) {
  const int n = count(used.rows);
  TermMaker maker(used, has_constant, absorbs, findings);
  std::string names;
  for (const CovariateColumn& column : used.columns)
    names += (names.empty() ? "" : ", ") + maker.add(column);
  const int rank = count(maker.covariates.effects) + (has_constant ? 1 : 0);
  if (n - rank < 2) {
    throw Refusal("too-few-rows",
                  fmt::format("{} has {}, and with these covariates at least {} are needed",
                              used.source, counted(n, "row"), rank + 2));
  }
  orthonormalise(maker, n);
  findings.push_back(note("covariates", fmt::format("adjusted for {}, which leaves {} of freedom",
                                                    names, counted(n - rank, "degree"))));
  return std::move(maker.covariates);
}

void warn_of_separation(const UsedCovariates& used, const Matrix& rows,
                        const std::vector<std::string>& variables, Findings& findings) {
  for (const CovariateColumn& column : used.columns) {
    const LevelRows levels = levels_of(column);
    if (!has_levels(column) && levels.size() > 2) continue;
    std::vector<std::string> separated;
    for (int j = 0; j < rows.cols(); ++j) {
      if (has_level_at_one_end(rows.col(j), levels)) separated.push_back(variables[j]);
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
