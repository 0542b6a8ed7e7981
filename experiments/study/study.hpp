#pragma once

#include "core/analysis/sampling.hpp"
#include "core/request/request.hpp"
#include "core/simulation/scenario.hpp"

namespace blockggm {

/// One competitor in a study.
struct StudyMethod {
  std::string name;
  Request request;  ///< The command line's options, then its own, then the study's.

  /// Otherwise each variable is a group of its own.
  bool is_grouped() const {
    return request["groups"] ? request.has("groups") : !request.has("learn-groups");
  }
  SamplerKind sampler() const {
    return chosen(sampler_choices(), request.get<std::string>("sampler"));
  }
  /// Curves always get the curve model.
  const RowModel& model() const { return find_row_model(request.get<std::string>("model")); }
};

/// Scenarios × replicates × methods. Every method sees the same data.
struct Study {
  std::string text;  ///< Of its file.
  Settings overrides;
  Request request{use::kStudy};  ///< Those, and then the options of [study] and [prior].
  std::vector<Scenario> scenarios;
  std::vector<StudyMethod> methods;  ///< Its own, or else the first of the standard ones.
  /// collapsed, collapsed-edges, sparse, learnt-groups, bdrj, drj and birth-death.
  std::vector<StudyMethod> standard_methods;
  Findings findings;  ///< What in the file is allowed but looks like a mistake, with its place.

  int replicates() const { return request.get<std::optional<int>>("replicates").value_or(1); }
};

/// Reads the text of a study file (docs/reference/studies.md). `overrides` are options that hold
/// for every method, whatever the file says. Throws Refusal naming `file`, the line and the cause.
Study parse_study(std::string_view text, const std::string& file, const Settings& overrides = {});

/// The methods called `names`, in that order: the study's own, or else the standard ones. Throws
/// Refusal, listing the choices, on an unknown or repeated name.
std::vector<StudyMethod> select_methods(const Study& study, const std::vector<std::string>& names);

/// What `method` fits to a `table` of the scenario, such as Simulation::table, or else to its
/// scatter matrix. Columns are neither centred nor scaled, unless their margins are not normal.
Problem study_problem(const StudyMethod& method, const Scenario& scenario, const Matrix& table,
                      bool has_rows, const std::string& name, Findings& findings);

}  // namespace blockggm
