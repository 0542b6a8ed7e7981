#pragma once

#include "bindings/common/option_reader.hpp"
#include "core/analysis/group_rules.hpp"
#include "core/analysis/result.hpp"
#include "core/assess/plan.hpp"
#include "core/compare/comparison.hpp"
#include "core/gwishart/draws.hpp"
#include "experiments/study/scenario_file.hpp"

// The options of each command. One that sets a field of Spec needs only its line in options.cpp.

namespace blockggm::bindings {

struct RunOptions {
  std::optional<int> threads;
  bool quiet = false;
  std::string output;
  bool force = false;
};

/// Which cells of a table are the data.
struct TableOptions {
  std::optional<bool> transpose;
  bool no_transpose = false;
  Argument select;
  Argument drop;
  Argument missing;
};

struct GroupOptions {
  Argument groups;
  std::vector<int> sizes;
  std::optional<int> size;
  Argument sets;
  GroupRules rules;
};

struct PriorOptions {
  Argument theta;
  Argument theta_file;
  std::vector<double> theta_beta;
  std::vector<double> density_beta;
  Argument inverse_scale;
};

/// What `fit` and `smooth` share.
struct Request {
  Spec spec;
  std::string stream;
  TableOptions table;
  GroupOptions groups;
  PriorOptions prior;
  RunOptions run;

  void declare(OptionReader& options);
};

struct FitRequest : Request {
  bool scatter = false;
  bool covariance = false;
  bool correlation = false;
  std::optional<double> n;
  std::optional<int> most_variable;
  Argument covariates;
  Argument categorical;

  void declare(OptionReader& options);
};

struct SmoothRequest : Request {
  int basis = 40;
  int order = 3;
  std::vector<double> grid;
  CurvePriors curve_priors;
  Argument intervals;
  Argument graph;

  void declare(OptionReader& options);
};

struct AssessRequest : Request {
  AssessSpec choices;
  std::optional<double> theta;
  std::optional<int> most_variable;

  void declare(OptionReader& options);
};

struct CompareRequest {
  std::int64_t first_bytes = 0;  ///< Of the call's image, which the second fit's follow.
  double rate = kDefaultFalseDiscoveryRate;
  RunOptions run;

  void declare(OptionReader& options);
};

struct DistributionRequest {
  double shape = 3;
  Argument inverse_scale;
  std::uint64_t seed = kDefaultSeed;
};

struct DrawRequest : DistributionRequest {
  std::int64_t draws = 1;
  DrawSettings settings;
  RunOptions run;

  void declare(OptionReader& options);
};

struct ConstantRequest : DistributionRequest {
  int samples = 10'000;

  void declare(OptionReader& options);
};

struct SimulateRequest {
  std::vector<ScenarioOption> scenario = scenario_options();
  std::vector<Argument> values = std::vector<Argument>(scenario.size());
  int replicate = 1;
  std::uint64_t seed = kDefaultSeed;

  void declare(OptionReader& options);
};

/// Which part of a result, and how its graph is selected.
struct ViewOptions {
  std::string name = "the result";  ///< What messages call it.
  std::string fit;
  std::string network;
  std::optional<double> bfdr;
  bool median = false;
  std::string path;
  std::string what;

  void declare(OptionReader& options);
};

/// Those of all the commands that users give options to.
const std::vector<Option>& all_options();

}  // namespace blockggm::bindings
