#include "bindings/common/sampling.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>

#include "bindings/common/saving.hpp"
#include "bindings/common/watch.hpp"
#include "bindings/common/wording.hpp"
#include "core/gwishart/gwishart.hpp"
#include "io/result/write.hpp"

namespace blockggm::bindings {
namespace {

GraphPrior theta_of(const PriorOptions& prior, const Partition& groups) {
  require_at_most_one({{"theta", static_cast<bool>(prior.theta)},
                       {"theta-beta", !prior.theta_beta.empty()},
                       {"theta-file", static_cast<bool>(prior.theta_file)}});
  const Argument& given = prior.theta ? prior.theta : prior.theta_file;
  if (!given) return theta_from(std::nullopt, prior.theta_beta);
  if (given.value->shape.empty() && !given.value->is_list() && prior.theta) {
    double theta = 0;
    given.read(theta);
    return theta_from(theta, {});
  }
  return theta_from(given.matrix_over(groups.group_names(), "group"), groups);
}

template <class T>
Value word_among(const Choices<T>& choices, T chosen) {
  return Value::text(std::ranges::find(choices, chosen, &std::pair<std::string, T>::second)->first);
}

void add_settled(Value& settled, const Spec& spec, const Sampling& sampling, const Result& result) {
  const ChainSettings& chain = sampling.settings;
  settled
      .set("seed", spec.seed <= (1ULL << 53) ? Value::whole(static_cast<std::int64_t>(spec.seed))
                                             : Value::text(std::to_string(spec.seed)))
      .set("block_prior", Value::text(result.problem.block_prior))
      .set("shape", Value::real(spec.problem.shape))
      .set("sampler", word_among(sampler_choices(), chain.sampler.kind))
      .set("start", word_among(start_choices(), chain.sampler.start))
      .set("chains", Value::whole(sampling.chains))
      .set("burn_in", Value::whole(chain.burn_in))
      .set("iterations", Value::whole(result.chains.front().iterations))
      .set("thin", Value::whole(chain.thin))
      .set("max_draws", Value::whole(chain.max_draws))
      .set("bfdr", Value::real(sampling.selection.level));
  if (const auto& learning = spec.problem.learn_groups)
    settled.set("learn_groups", word_among(learning_choices(), *learning));
}

}  // namespace

Matrix inverse_scale_of(const Argument& given, double shape,
                        const std::vector<std::string>& variables) {
  const int p = count(variables);
  validate_gwishart(shape, Matrix::Identity(1, 1), 1);
  if (!given) return Matrix::Identity(p, p);
  if (given.value->is_number()) {
    double multiple = 0;
    given.read(multiple);
    if (multiple <= 0) given.expect("a positive number or a matrix");
    return multiple * Matrix::Identity(p, p);
  }
  Matrix matrix = given.matrix_over(variables, "variable");
  try {
    validate_gwishart(shape, matrix, p);
  } catch (const InputError& error) {
    given.fail(error.what());
  }
  return matrix;
}

void set_variables(Request& request, std::vector<std::string> variables, const Partition& groups) {
  ProblemSpec& problem = request.spec.problem;
  problem.variables = std::move(variables);
  problem.groups = groups;
  problem.density = density_from(request.prior.density_beta);
  problem.theta = theta_of(request.prior, groups);
  problem.inverse_scale =
      inverse_scale_of(request.prior.inverse_scale, problem.shape, problem.variables);
}

Value run_fit(const Call& call, Request& request, Data data, Findings findings,
              const Value& settled) {
  check_output(request.run);
  request.spec.stream = FitName::parse(request.stream);
  Value told = Value::list();
  Sampling sampling;
  const auto brief = [&](const Findings& on_data, const Sampling& chosen) {
    sampling = chosen;
    findings.insert(findings.end(), on_data.begin(), on_data.end());
    for (const Finding& finding : findings) {
      told.items.push_back(finding_value(finding, call.language));
      if (finding.level != Finding::Level::kNote) call.host.warn(told.items.back());
    }
  };
  Watch watch(call.host, request.run.quiet);
  const auto observe = [&watch](const ChainProgress& progress) {
    watch.tell(progress.done, progress.likely);
    return true;
  };
  const Result result =
      analyse(request.spec, std::move(data), threads_of(request.run), observe, brief);

  Value settings = settled;
  add_settled(settings, request.spec, sampling, result);
  std::string image = result_image(call, request.run, settings, [&](const hdf5::Group& root) {
    write_fit(root, result, wording_of(call.language));
  });
  Value answer = Value::list();
  answer.set("image", Value::text(std::move(image), Value::Kind::kBytes))
      .set("findings", std::move(told));
  return answer;
}

// Each step is a bijection of the state, so a change to any one cell changes the digest.
void RowDigest::add(std::span<const double> row) {
  constexpr std::uint64_t kOddMultiplier = 0x9E3779B97F4A7C15;
  for (const double cell : row)
    state_ = std::rotl((state_ ^ std::bit_cast<std::uint64_t>(cell)) * kOddMultiplier, 29) + 1;
}

std::string RowDigest::text() const {
  return fmt::format("{:016x}", state_);
}

}  // namespace blockggm::bindings
