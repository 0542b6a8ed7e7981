// FitOptions as a request.

#include <cctype>

#include "core/api/conversions.hpp"

namespace blockggm {
namespace {

/// Its member of FitOptions, or else its place in FitOptions::named.
std::string member_for(std::string_view name) {
  static const std::map<std::string_view, std::string> kRenamed{
      {"model", "model_name"},         {"theta-file", "block_theta"},
      {"shape", "prior.shape"},        {"inverse-scale", "prior.inverse_scale"},
      {"no-center", "center = false"}, {"no-scale", "scale = false"},
      {"constant-samples", "samples"}};
  constexpr std::string_view kMembers =
      " groups theta sampler chains burn-in iterations seed bfdr drop-incomplete block-prior "
      "density-beta theta-beta start thin max-draws target-mcse max-iterations stream clr "
      "most-variable nearest-correlation covariates n grid basis order mean-variance noise-shape "
      "noise-rate threads draws ";
  if (kRenamed.contains(name)) return kRenamed.at(name);
  if (kMembers.find(fmt::format(" {} ", name)) == kMembers.npos)
    return fmt::format("named[\"{}\"]", name);
  std::string member(name);
  std::ranges::replace(member, '-', '_');
  return member;
}

template <class T>
Value number_of(const std::optional<T>& number) {
  return number ? Value::real(static_cast<double>(*number)) : Value();
}

Value covariate_table(const std::vector<Covariate>& covariates) {
  Value columns = Value::list();
  for (const Covariate& covariate : covariates) {
    Value cells = Value::list_of(covariate.numbers);
    for (const std::string& level : covariate.levels)
      cells.items.push_back(level.empty() ? Value() : Value::text(level));
    columns.set(covariate.name, std::move(cells));
  }
  return covariates.empty() ? Value() : Value::list().set("columns", std::move(columns));
}

}  // namespace

Request to_request(const GWishartParameters& parameters, Uses use) {
  Request request(use, {as_member, member_for, false});
  request.set("shape", Value::real(parameters.shape));
  if (!parameters.inverse_scale.values.empty())
    request.set("inverse-scale", to_value(parameters.inverse_scale, "the inverse scale"));
  return request;
}

Request to_request(const FitOptions& options, Uses use) {
  Request members = to_request(options.prior, use);
  const auto give = [&members](const char* name, Value value) {
    if (value && members.takes(name) == nullptr)
      throw Refusal("needs-rows", member_for(name) + " needs rows of observations");
    members.set(name, std::move(value));
  };
  const auto flag = [](bool is_on) { return is_on ? Value::flag(true) : Value(); };
  std::string model = options.model_name;
  if (model.empty() && options.model == FitOptions::Model::kCopula) model = "copula";
  std::vector<std::string> groups = options.groups;
  std::ranges::replace(groups, std::string(), std::string(" "));

  give("groups", groups.empty() ? Value() : Value::list_of(groups));
  give("model", model.empty() || model == row_models().front().name ? Value() : Value::text(model));
  if (use == use::kFit) {
    give("no-center", flag(!options.center));
    give("no-scale", flag(!options.scale));
    give("drop-incomplete", flag(options.drop_incomplete));
  }
  give("clr", flag(options.clr));
  give("nearest-correlation", flag(options.nearest_correlation));
  give("most-variable", number_of(options.most_variable));
  give("covariates", covariate_table(options.covariates));
  give("block-prior", Value::text(options.block_prior));
  give("density-beta", Value::list_of(options.density_beta));
  give("theta", number_of(options.theta));
  give("theta-beta", Value::list_of(options.theta_beta));
  if (!options.block_theta.values.empty())
    give("theta-file", to_value(options.block_theta, "block_theta"));
  give("sampler", Value::text(sampler_choices().at(static_cast<int>(options.sampler)).first));
  give("start", Value::text(start_choices().at(static_cast<int>(options.start)).first));
  give("chains", Value::whole(options.chains));
  give("iterations", number_of(options.iterations));
  give("burn-in", number_of(options.burn_in));
  give("thin", number_of(options.thin));
  give("max-draws", number_of(options.max_draws));
  give("target-mcse", number_of(options.target_mcse));
  give("max-iterations", number_of(options.max_iterations));
  give("bfdr", Value::real(options.bfdr));
  members.write("seed", std::to_string(options.seed)).write("stream", options.stream);

  std::vector<IniValue> named;
  for (const auto& [name, text] : options.named) {
    if (const Option* option = members.takes(name);
        option && option->role == Option::Role::kRunning && name != "stream")
      throw Refusal("unknown-option", member_for(name) + " has no use in the library");
    for (const std::string& line : split_list(text, "\n")) named.push_back({name, line, "", line});
  }
  Request request(use, members.front_end());
  request.write_all(named, "FitOptions::named");
  return request.fill_from(members);
}

std::optional<std::string> as_member(std::string_view name, std::string_view value) {
  if (name == "longer") return fmt::format("fit again with iterations = {}", value);
  if (name == "na") return fmt::format("NaN in place of {}", value);
  const bool is_offered = Request(~Uses{0}, {as_member, member_for, false}).takes(name) != nullptr;
  if (!is_offered || name == "drop" || name == "select") return std::nullopt;
  const std::string member = member_for(name);
  if (value.empty() || name == "inverse-scale") return member;
  const auto initial = static_cast<unsigned char>(value.front());
  if (std::isdigit(initial) != 0 && !member.ends_with(']'))
    return fmt::format("{} = {}", member, value);
  if (name != "sampler" && name != "start") return fmt::format("{} = \"{}\"", member, value);
  return fmt::format("{} = k{:c}{}", member, std::toupper(initial), value.substr(1));
}

}  // namespace blockggm
