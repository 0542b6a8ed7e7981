#include "core/assess/candidates.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/base/numbers.hpp"
#include "core/base/words.hpp"
#include "core/rows/neighbours.hpp"

namespace blockggm {
namespace {

constexpr std::array kStructureNames{"whole", "sparse", "none", "learnt"};

double to_two_digits(double exact) {
  return unsigned_number<double>(fmt::format("{:.1e}", exact)).value_or(exact);
}

std::vector<Structure> structures_for(const CandidateGrid& grid, const Problem& problem) {
  const bool has_groups = !problem.groups().has_only_singletons();
  if (grid.structures.empty()) {
    return has_groups ? std::vector{Structure::kWhole, Structure::kSparse, Structure::kNone}
                      : std::vector{Structure::kNone};
  }
  std::vector<Structure> structures;
  for (const std::string& name : grid.structures) {
    if (Candidate{structures.emplace_back(find_structure(name))}.uses_groups() && !has_groups)
      throw Refusal("bad-setting", name + " blocks need groups", "give `groups`");
  }
  return structures;
}

std::vector<std::optional<int>> factors_for(const CandidateGrid& grid, int variables) {
  constexpr int kFewestVariables = 6;  // Fewer cannot tell a factor from edges.
  std::vector<std::optional<int>> numbers;
  for (const std::string& name : grid.factors) numbers.push_back(whole_number<int>(name));
  if (!numbers.empty()) return numbers;
  numbers.emplace_back(0);
  if (variables >= kFewestVariables) numbers.emplace_back();
  return numbers;
}

/// b counts as so many rows. A prior that outweighs the data predicts badly, and is slow. Factors
/// take up much of what a large b is needed for, so beside them only the least and one more are
/// tried.
std::vector<double> default_shapes(double degrees, bool tries_factors) {
  std::vector<double> shapes{3};
  for (const double shape : {10, 30, 100}) {
    if (shape > degrees / 2 || (tries_factors && shape > 30)) break;
    if (tries_factors) shapes.resize(1);
    shapes.push_back(shape);
  }
  return shapes;
}

/// The candidates of any one structure that have these `factors`.
std::vector<Candidate> priors_for(const CandidateGrid& grid, const std::vector<double>& shapes,
                                  std::optional<int> factors, const ObservationModel& model) {
  std::optional<Factors> hidden;
  if (factors != 0) hidden = Factors::of(factors, static_cast<int>(model.scatter().rows()));
  std::vector<Candidate> priors;
  const auto add = [&](double shape, double scale) {
    priors.push_back({.shape = shape, .inverse_scale = scale, .factors = factors});
  };
  for (const double shape : shapes) {
    for (const double scale : grid.inverse_scales) add(shape, scale);
  }
  if (!priors.empty()) return priors;
  const TypicalColumn column = typical_column(model.scatter(), model.degrees(), hidden);
  const Candidate usual;
  constexpr double kWidestStep = 10;
  if (!hidden) add(usual.shape, usual.inverse_scale);
  if (const double own = column.matching_inverse_scale(usual.shape);
      !hidden && grid.shapes.empty() && own < 1 / kWidestStep)
    add(usual.shape, to_two_digits(std::sqrt(own)));
  for (const double shape : shapes) add(shape, column.matching_inverse_scale(shape));
  return priors;
}

}  // namespace

Structure find_structure(const std::string& name) {
  const auto* found = std::ranges::find(kStructureNames, name);
  if (found != kStructureNames.end())
    return static_cast<Structure>(found - kStructureNames.begin());
  throw Refusal("bad-setting", "there is no structure " + in_quotes(name),
                "`structures` takes whole, sparse, none and learnt");
}

std::string Candidate::structure_name() const {
  return kStructureNames.at(static_cast<int>(structure));
}

std::string Candidate::factors_name() const {
  return factors ? std::to_string(*factors) : "auto";
}

std::string Candidate::name() const {
  return fmt::format("{} b={} D={}{}", structure_name(), shape, inverse_scale,
                     has_factors() ? " factors=" + factors_name() : "");
}

void Candidate::transfer(Archive& archive) {
  archive("structure", structure)("shape", shape)("inverse_scale", inverse_scale);
  auto hidden = has_factors() ? std::optional(factors_name()) : std::nullopt;
  archive.if_set("factors", hidden);
  if (archive.loading()) factors = whole_number<int>(hidden.value_or("0"));
}

std::vector<std::pair<std::string, std::string>> Candidate::options() const {
  std::vector<std::pair<std::string, std::string>> all;
  if (uses_groups()) all.emplace_back("block-prior", structure_name());
  if (structure == Structure::kLearnt) all.emplace_back("learn-groups", "free");
  all.emplace_back("shape", fmt::format("{}", shape));
  all.emplace_back("inverse-scale", fmt::format("{}", inverse_scale));
  if (has_factors()) all.emplace_back("factors", factors_name());
  return all;
}

double TypicalColumn::matching_inverse_scale(double shape) const {
  return to_two_digits((shape + neighbours) / diagonal);
}

TypicalColumn typical_column(const Matrix& scatter, double degrees,
                             const std::optional<Factors>& factors) {
  const int p = static_cast<int>(scatter.rows());
  const Matrix correlation = to_correlation(scatter);
  Matrix axes(p, 0);
  if (factors) {
    const Spectrum spectrum = leading_axes(correlation, factors->most);
    axes = spectrum.axes.leftCols(
        std::min(factors->at_start(spectrum, degrees), static_cast<int>(degrees / 2)));
  }
  const LeadingComponents leading(correlation, axes);
  TypicalColumn mean{0, 0};
  for (int j = 0; j < p; ++j) {
    const Matrix given = scatter.diagonal().cwiseSqrt().asDiagonal() * leading.without(j);
    const Neighbours chosen = select_neighbours(scatter, degrees, j, given);
    const double left = degrees - chosen.size - static_cast<double>(given.cols());
    mean.diagonal += left / chosen.squares / p;
    mean.neighbours += static_cast<double>(chosen.size) / p;
  }
  return mean;
}

std::vector<Candidate> list_candidates(const CandidateGrid& grid, const Problem& problem) {
  const auto model = make_model(problem);
  const auto numbers = factors_for(grid, count(problem.variables));
  const bool tries_factors = std::ranges::count(numbers, std::optional(0)) < count(numbers);
  const std::vector<double> shapes =
      grid.shapes.empty() ? default_shapes(model->degrees(), tries_factors) : grid.shapes;
  std::vector<Candidate> priors;
  for (const std::optional<int> factors : numbers)
    std::ranges::move(priors_for(grid, shapes, factors, *model), std::back_inserter(priors));
  std::vector<Candidate> candidates;
  for (const Structure structure : structures_for(grid, problem)) {
    for (Candidate candidate : priors) {
      // A factor can stand in for a whole block, and a short chain stays with whichever it met
      // first.
      if (structure == Structure::kWhole && candidate.has_factors() && grid.structures.empty())
        continue;
      candidate.structure = structure;
      if (std::ranges::count(candidates, candidate) == 0) candidates.push_back(candidate);
    }
  }
  return candidates;
}

}  // namespace blockggm
