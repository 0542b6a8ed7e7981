#pragma once

#include "core/model/problem.hpp"

namespace blockggm {

/// What a graph's prior makes of the groups.
enum class Structure { kWhole, kSparse, kNone, kLearnt };
/// From whole, sparse, none or learnt. Throws Refusal on any other word.
Structure find_structure(const std::string& name);

/// One of the settings that an assessment ranks.
struct Candidate {
  Structure structure = Structure::kNone;
  double shape = 3;                ///< b.
  double inverse_scale = 1;        ///< D is this times the identity.
  std::optional<int> factors = 0;  ///< The number of hidden ones, or nothing if it is learnt.

  bool has_factors() const { return factors != 0; }
  /// A number, or "auto".
  std::string factors_name() const;
  bool uses_groups() const {
    return structure == Structure::kWhole || structure == Structure::kSparse;
  }
  std::string structure_name() const;
  /// Such as "sparse b=30 D=24" or "none b=3 D=0.5 factors=auto".
  std::string name() const;
  /// The options of `fit` that choose it, by the program's names, besides the groups.
  std::vector<std::pair<std::string, std::string>> options() const;

  bool operator==(const Candidate&) const = default;
  void transfer(Archive& archive);
};

/// The typical column of K, from a forward selection by BIC of each variable's neighbours.
struct TypicalColumn {
  double diagonal = 1;  ///< The mean of 1 / the residual variance.
  double neighbours = 0;

  /// The multiple of the identity at which the prior expects that diagonal, (b + neighbours) /
  /// diagonal, to two digits.
  double matching_inverse_scale(double shape) const;
};
/// With `factors`, each variable is first regressed on as many components of the others as a chain
/// would start with.
TypicalColumn typical_column(const Matrix& scatter, double degrees,
                             const std::optional<Factors>& factors = {});

/// The user's grid. What is empty has its default.
struct CandidateGrid {
  std::vector<std::string> structures;
  std::vector<double> shapes;
  std::vector<double> inverse_scales;
  std::vector<std::string> factors{};
};

/// Each structure with each number of factors, shape and inverse scale. Without inverse scales,
/// each shape has its matching one, and `fit`'s default prior comes first. Throws Refusal on a
/// value out of range, and on blocks for a problem without groups.
std::vector<Candidate> list_candidates(const CandidateGrid& grid, const Problem& problem);

}  // namespace blockggm
