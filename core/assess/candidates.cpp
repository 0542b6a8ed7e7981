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

/// 1 / the residual variance of variable j, and the number of its neighbours.
TypicalColumn column_given_neighbours(const Matrix& scatter, double degrees, int j) {
  const Neighbours chosen = select_neighbours(scatter, degrees, j);
  return {(degrees - chosen.size) / chosen.squares, static_cast<double>(chosen.size)};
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

std::vector<std::pair<double, double>> priors_for(const CandidateGrid& grid,
                                                  const Problem& problem) {
  const auto model = make_model(problem);
  std::vector<double> shapes = grid.shapes;
  for (const double shape : {3, 10, 30, 100}) {
    // b counts as so many rows. A prior that outweighs the data predicts badly, and is slow.
    if (grid.shapes.empty() && (shapes.empty() || shape <= model->degrees() / 2))
      shapes.push_back(shape);
  }
  std::vector<std::pair<double, double>> priors;
  for (const double shape : shapes) {
    for (const double scale : grid.inverse_scales) priors.emplace_back(shape, scale);
  }
  if (!priors.empty()) return priors;
  const TypicalColumn column = typical_column(model->scatter(), model->degrees());
  priors.emplace_back(Candidate().shape, Candidate().inverse_scale);
  constexpr double kWidestStep = 10;
  if (const double own = column.matching_inverse_scale(Candidate().shape);
      grid.shapes.empty() && own < 1 / kWidestStep)
    priors.emplace_back(Candidate().shape, to_two_digits(std::sqrt(own)));
  for (const double shape : shapes)
    priors.emplace_back(shape, column.matching_inverse_scale(shape));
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

std::string Candidate::name() const {
  return fmt::format("{} b={} D={}", structure_name(), shape, inverse_scale);
}

std::vector<std::pair<std::string, std::string>> Candidate::options() const {
  std::vector<std::pair<std::string, std::string>> all;
  if (uses_groups()) all.emplace_back("block-prior", structure_name());
  if (structure == Structure::kLearnt) all.emplace_back("learn-groups", "free");
  all.emplace_back("shape", fmt::format("{}", shape));
  all.emplace_back("inverse-scale", fmt::format("{}", inverse_scale));
  return all;
}

double TypicalColumn::matching_inverse_scale(double shape) const {
  return to_two_digits((shape + neighbours) / diagonal);
}

TypicalColumn typical_column(const Matrix& scatter, double degrees) {
  const int p = static_cast<int>(scatter.rows());
  TypicalColumn mean{0, 0};
  for (int j = 0; j < p; ++j) {
    const TypicalColumn own = column_given_neighbours(scatter, degrees, j);
    mean = {mean.diagonal + own.diagonal / p, mean.neighbours + own.neighbours / p};
  }
  return mean;
}

std::vector<Candidate> list_candidates(const CandidateGrid& grid, const Problem& problem) {
  const auto priors = priors_for(grid, problem);
  std::vector<Candidate> candidates;
  for (const Structure structure : structures_for(grid, problem)) {
    for (const auto& [shape, scale] : priors) {
      const Candidate candidate{structure, shape, scale};
      if (std::ranges::count(candidates, candidate) == 0) candidates.push_back(candidate);
    }
  }
  return candidates;
}

}  // namespace blockggm
