#include "bindings/common/options.hpp"

#include <fmt/format.h>

#include <map>

#include "bindings/common/commands.hpp"

namespace blockggm::bindings {
namespace {

void declare_table(OptionReader& options, TableOptions& table) {
  options.add("transpose", table.transpose, "The table's columns are the observations")
      .add("no-transpose", table.no_transpose, "Its rows are, even if they do not look so")
      .add("select", table.select, "Use only these variables, in this order")
      .add("drop", table.drop, "Leave out these variables")
      .add("na", table.missing,
           "Numbers that mark a missing cell, such as -99; one that has a name holds for that "
           "variable alone");
}

void declare_groups(OptionReader& options, GroupOptions& groups) {
  options.add("groups", groups.groups, "Each variable's group, or each group's variables")
      .add("group-sizes", groups.sizes, "Consecutive groups of these sizes")
      .add("group-size", groups.size, "Consecutive groups of this size")
      .add("sets", groups.sets, "Use only these of the groups")
      .choice("unlisted", groups.rules.unlisted, unlisted_choices(),
              "Leave out a variable that is in no group, or make it a group of its own")
      .choice("overlap", groups.rules.overlap, overlap_choices(),
              "Put a variable that is in several groups in the first listed, in the smallest, or "
              "in a new group of those shared; or leave it out");
}

void declare_gwishart(OptionReader& options, double& shape, Argument& inverse_scale) {
  options.add("shape", shape, "The G-Wishart's shape b, above 2 (default 3)")
      .add("inverse-scale", inverse_scale,
           "The G-Wishart's matrix D, or a number that multiplies the identity (default 1)");
}

void declare_priors(OptionReader& options, ProblemSpec& problem, PriorOptions& prior) {
  options
      .choice("block-prior", problem.block_prior, names_of(block_prior_kinds()),
              "Whether linked groups have all the edges between them (the default), or only some")
      .choice(
          "learn-groups", problem.learn_groups, learning_choices(),
          "Learn any groups, or runs of neighbouring variables, with sparse blocks; groups that "
          "are given are a start")
      .add("max-groups", problem.max_groups, "Learn at most this many groups")
      .add("density-beta", prior.density_beta,
           "The two shapes of the Beta prior on a sparse block's share of edges (default: learnt)")
      .add("theta", prior.theta,
           "The prior probability that a block is linked: a number, or a matrix over the groups "
           "in which 0 and 1 fix a block out and in")
      .add("theta-beta", prior.theta_beta,
           "The two shapes of a Beta prior on that probability (default 1 and 1)")
      .add("theta-file", prior.theta_file, "Another name for theta as a matrix");
  declare_gwishart(options, problem.shape, prior.inverse_scale);
}

void declare_sampling(OptionReader& options, SamplingSpec& spec) {
  options.choice("sampler", spec.sampler, sampler_choices(), "The sampler (default collapsed)")
      .choice("start", spec.start, start_choices(), "The first graphs (default dispersed)")
      .choice("gwishart", spec.gwishart, draw_method_choices(),
              "The source of G-Wishart draws (default gibbs)")
      .add("tolerance", spec.tolerance, "When direct draws stop iterating (default 1e-8)")
      .add("refresh", spec.refresh, "Gibbs passes before each use of an auxiliary draw")
      .add("alpha-g", spec.alpha_g, "bdrj's chance of proposing an addition (default 0.5)")
      .add("sigma-g", spec.sigma_g, "bdrj's proposal standard deviation (default: tuned)")
      .add("chains", spec.chains, fmt::format("Chains (default {})", kDefaultChains))
      .add("iterations", spec.iterations, "Iterations after burn-in (default: until converged)")
      .add("burn-in", spec.burn_in, "Iterations to discard first (default: to suit the problem)")
      .add("thin", spec.thin, "Store a draw every so many iterations; summaries use them all")
      .add("max-draws", spec.max_draws, "The most draws that a chain stores")
      .add("target-mcse", spec.target_mcse, "Go on until no block's Monte Carlo error exceeds this")
      .add("max-iterations", spec.max_iterations, "Where to give up on converging")
      .add("bfdr", spec.bfdr, "The selected graph's false discovery rate (default 0.05)");
}

void declare_seed(OptionReader& options, std::uint64_t& seed) {
  options.add("seed", seed, "Decides every random number");
}

void declare_run(OptionReader& options, RunOptions& run) {
  options.add("threads", run.threads, "Threads (default OMP_NUM_THREADS, or all the cores)")
      .add("quiet", run.quiet, "Show no progress bar")
      .add("output", run.output, "Also save the result as this HDF5 file")
      .add("force", run.force, "Replace that file if it exists");
}

template <class AnyRequest>
std::vector<Option> options_of() {
  const Value none = Value::list();
  OptionReader reader(none);
  AnyRequest().declare(reader);
  return reader.options();
}

const std::map<std::string, std::vector<Option>>& options_by_command() {
  static const std::map<std::string, std::vector<Option>> kOptions{
      {"assess", options_of<AssessRequest>()},     {"compare", options_of<CompareRequest>()},
      {"fit", options_of<FitRequest>()},           {"smooth", options_of<SmoothRequest>()},
      {"gwishart", options_of<DrawRequest>()},     {"log_constant", options_of<ConstantRequest>()},
      {"simulate", options_of<SimulateRequest>()}, {"describe", options_of<ViewOptions>()}};
  return kOptions;
}

}  // namespace

void Request::declare(OptionReader& options) {
  declare_table(options, table);
  declare_groups(options, groups);
  declare_priors(options, spec.problem, prior);
  declare_sampling(options, spec.sampling);
  declare_seed(options, spec.seed);
  options.add("stream", stream, "Take the random numbers of a study's fit, as METHOD/SET");
  declare_run(options, run);
}

void FitRequest::declare(OptionReader& options) {
  ProblemSpec& problem = spec.problem;
  options.choice("model", problem.model, names_of(row_models()), "The model (default gaussian)")
      .add("scatter", scatter, "The data are the scatter matrix Y'Y; needs n")
      .add("covariance", covariance, "The data are a covariance matrix; needs n")
      .add("correlation", correlation, "The data are a correlation matrix; needs n")
      .add("n", n, "The number of observations behind that matrix")
      .unless("center", problem.preparation.center,
              "Estimate the mean (the default), or take it to be zero")
      .unless("scale", problem.preparation.scale,
              "Scale the columns to unit variance (the default)")
      .add("drop-incomplete", problem.preparation.drop_incomplete,
           "Leave out rows with missing cells instead of imputing the cells")
      .add("most-variable", most_variable,
           "Keep only so many variables, those of the largest variance")
      .add("covariates", covariates,
           "What to adjust for: the names of some of the data's columns, or a table whose rows are "
           "matched by name where both have names")
      .add("categorical", categorical, "Covariates whose numbers are only the names of levels")
      .add("clr", problem.log_ratios,
           "The rows are counts or proportions: fit their centred log-ratios")
      .add("nearest-correlation", problem.nearest_correlation,
           "Move a matrix that is not positive semi-definite to the nearest that is");
  Request::declare(options);
}

void SmoothRequest::declare(OptionReader& options) {
  options.add("basis", basis, "The number of B-splines (default 40)")
      .add("order", order, "Their order: 3 is quadratic (the default), 4 cubic")
      .add("grid", grid,
           "The grid points (default: the numbers in the columns' names, or 1, 2, ...)")
      .add("mean-variance", curve_priors.mean_variance,
           "The prior variance of each mean coefficient (default 100)")
      .add("noise-shape", curve_priors.noise_shape,
           "The shape of the noise variance's inverse gamma prior (default 10)")
      .add("noise-rate", curve_priors.noise_rate, "Its rate (default 0.001)")
      .add("group-intervals", intervals,
           "Groups as intervals of the domain: pairs of ends, which may have names")
      .add(
          "graph", graph,
          R"(Hold the graph fixed: "empty", "full", or a 0/1 matrix over the splines or the groups)");
  Request::declare(options);
}

void AssessRequest::declare(OptionReader& options) {
  Preparation& preparation = spec.problem.preparation;
  options
      .add("structures", choices.grid.structures,
           "What to make of the groups: some of whole, sparse, none and learnt (default: the first "
           "three, or none if there are no groups)")
      .add("shapes", choices.grid.shapes,
           "The G-Wishart's b (default 3, 10, 30 and 100, up to half the rows)")
      .add("inverse-scales", choices.grid.inverse_scales,
           "Its D, as multiples of the identity (default: for each b the one that suits the data, "
           "and the default b and D of a fit)")
      .add("folds", choices.folds, "The parts into which the rows are dealt (default 5)")
      .add("iterations", choices.iterations,
           "Iterations after burn-in of each fit's one chain (default 30 to 200, by size)")
      .add("burn-in", choices.burn_in, "Iterations to discard first (default half as many)")
      .add("bfdr", choices.bfdr, "The selected graphs' false discovery rate (default 0.05)")
      .choice("model", spec.problem.model, names_of(row_models()),
              "The model; the copula gives a held-out row no density, and is refused")
      .unless("center", preparation.center, "Estimate the mean (the default)")
      .unless("scale", preparation.scale, "Scale the columns (the default)")
      .add("drop-incomplete", preparation.drop_incomplete, "Leave out rows with missing cells")
      .add("most-variable", most_variable, "Keep only so many variables, those that vary most")
      .add("theta", theta, "The prior probability of a block, or of an edge")
      .add("theta-beta", prior.theta_beta, "The two shapes of a Beta prior on that");
  declare_table(options, table);
  declare_groups(options, groups);
  declare_seed(options, spec.seed);
  declare_run(options, run);
}

void CompareRequest::declare(OptionReader& options) {
  options.add("first-bytes", first_bytes, "").add("fdr", rate, "");
  declare_run(options, run);
}

void DrawRequest::declare(OptionReader& options) {
  options.add("draws", draws, "The number of independent draws")
      .choice("gwishart", settings.method, draw_method_choices(),
              "The sampler; direct is not exact")
      .add("sweeps", settings.sweeps, "Gibbs sweeps behind each draw (default 50)")
      .add("tolerance", settings.tolerance, "When direct draws stop iterating (default 1e-8)");
  declare_gwishart(options, shape, inverse_scale);
  declare_seed(options, seed);
  declare_run(options, run);
}

void ConstantRequest::declare(OptionReader& options) {
  options.add("constant-samples", samples,
              "Monte Carlo samples, unless the graph is decomposable (default 10000)");
  declare_gwishart(options, shape, inverse_scale);
  declare_seed(options, seed);
}

void SimulateRequest::declare(OptionReader& options) {
  for (int k = 0; k < count(scenario); ++k) {
    const ScenarioOption& option = scenario[k];
    options.add(option.key, values[k],
                option.help + (option.value.empty() ? "" : " (default " + option.value + ")"));
  }
  options.add("replicate", replicate, "Which of the seed's data sets, counted from 1");
  declare_seed(options, seed);
}

void ViewOptions::declare(OptionReader& options) {
  options.add("fit", fit, "One fit of a study, such as collapsed/01")
      .add("bfdr", bfdr, "Select the graph anew, at this Bayesian false discovery rate")
      .add("median", median, "Select the blocks whose probability is above one half instead")
      .add("network", network, "")
      .add("name", name, "")
      .add("path", path, "")
      .add("what", what, "");
}

const std::vector<Option>& all_options() {
  static const std::vector<Option> kAll = [] {
    std::vector<Option> all;
    for (const auto& [command, own] : options_by_command())
      all.insert(all.end(), own.begin(), own.end());
    return all;
  }();
  return kAll;
}

Value options(const Call& call) {
  std::string command;
  OptionReader(call.arguments).add("command", command, "").finish();
  Value help = Value::list();
  for (const Option& option : options_by_command().at(command))
    help.set(option.name, Value::text(option.help + "."));
  return help;
}

}  // namespace blockggm::bindings
