#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "core/api/conversions.hpp"

namespace blockggm {
namespace {

ProblemSpec to_problem_spec(const std::string& source, int p, const FitOptions& options) {
  ProblemSpec spec;
  spec.source = source;
  spec.variables = options.variables.empty() ? numbered_variables(p) : options.variables;
  if (count(spec.variables) != p ||
      count(std::set(spec.variables.begin(), spec.variables.end())) != p) {
    throw InputError(fmt::format("there are {} variables, and each needs a name of its own", p));
  }
  if (!options.groups.empty()) spec.groups = Partition::from_labels(options.groups);
  if (options.model == FitOptions::Model::kCopula) spec.model = CopulaData::kRowModel.name;
  if (!options.model_name.empty()) spec.model = options.model_name;
  spec.preparation = {options.center, options.scale, options.drop_incomplete};
  spec.log_ratios = options.clr;
  spec.nearest_correlation = options.nearest_correlation;
  if (options.most_variable) throw InputError("most_variable needs rows of observations");

  spec.block_prior = options.block_prior;
  spec.density = density_from(options.density_beta);
  spec.theta = theta_from(options.theta, options.theta_beta);
  if (!options.block_theta.values.empty()) {
    if (options.theta || !options.theta_beta.empty())
      throw InputError("block_theta takes the place of theta and theta_beta");
    spec.theta = theta_from(symmetric_from_dense(options.block_theta, "block_theta"),
                            spec.groups.value_or(Partition::from_labels(spec.variables)));
  }
  spec.shape = options.prior.shape;
  spec.inverse_scale = inverse_scale_of(options.prior, p);
  return spec;
}

}  // namespace

Spec to_spec(const std::string& source, int p, const FitOptions& options) {
  Spec spec{to_problem_spec(source, p, options), {}, options.seed, FitName::parse(options.stream)};
  SamplingSpec& sampling = spec.sampling;
  sampling.sampler = sampler_choices().at(static_cast<int>(options.sampler)).second;
  sampling.start = start_choices().at(static_cast<int>(options.start)).second;
  sampling.chains = options.chains;
  sampling.iterations = options.iterations;
  sampling.burn_in = options.burn_in;
  sampling.thin = options.thin;
  sampling.max_draws = options.max_draws;
  sampling.target_mcse = options.target_mcse;
  sampling.max_iterations = options.max_iterations;
  sampling.bfdr = options.bfdr;
  return spec;
}

std::optional<std::string> as_member(std::string_view name, std::string_view value) {
  static const std::set<std::string_view> kAbsent{"drop", "select", "covariance", "correlation"};
  if (kAbsent.contains(name)) return std::nullopt;
  if (name == "na") return fmt::format("NaN in place of {}", value);
  if (name == "longer") return fmt::format("fit again with iterations = {}", value);
  std::string member = name == "model" ? "model_name" : std::string(name);
  std::ranges::replace(member, '-', '_');
  if (name == "inverse-scale") return "prior." + member;
  if (value.empty()) return member;
  const auto initial = static_cast<unsigned char>(value.front());
  if (std::isdigit(initial) != 0) return fmt::format("{} = {}", member, value);
  if (name != "sampler" && name != "start") return fmt::format("{} = \"{}\"", member, value);
  return fmt::format("{} = k{:c}{}", member, std::toupper(initial), value.substr(1));
}

}  // namespace blockggm
