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
  double shape = 3;          ///< b.
  double inverse_scale = 1;  ///< D is this times the identity.

  bool uses_groups() const {
    return structure == Structure::kWhole || structure == Structure::kSparse;
  }
  std::string structure_name() const;
  /// Such as "sparse b=30 D=24".
  std::string name() const;
  /// The options of `fit` that choose it, by the program's names, besides the groups.
  std::vector<std::pair<std::string, std::string>> options() const;

  bool operator==(const Candidate&) const = default;
  void transfer(Archive& archive) {
    archive("structure", structure)("shape", shape)("inverse_scale", inverse_scale);
  }
};

/// The typical column of K, from a forward selection by BIC of each variable's neighbours.
struct TypicalColumn {
  double diagonal = 1;  ///< The mean of 1 / the residual variance.
  double neighbours = 0;

  /// The multiple of the identity at which the prior expects that diagonal, (b + neighbours) /
  /// diagonal, to two digits.
  double matching_inverse_scale(double shape) const;
};
TypicalColumn typical_column(const Matrix& scatter, double degrees);

/// The user's grid. What is empty has its default.
struct CandidateGrid {
  std::vector<std::string> structures;
  std::vector<double> shapes;
  std::vector<double> inverse_scales;
};

/// Each structure with each shape and each inverse scale. Without inverse scales, each shape has
/// its matching one, and `fit`'s default prior comes first. Throws Refusal on a value out of
/// range, and on blocks for a problem without groups.
std::vector<Candidate> list_candidates(const CandidateGrid& grid, const Problem& problem);

}  // namespace blockggm
