#include "drivers/job/chores.hpp"

#include <algorithm>

#include "core/chain/chain.hpp"
#include "core/sampler/sampler.hpp"
#include "io/result/study.hpp"

namespace blockggm {

InputChore::Answer InputChore::run() const {
  Settings settings;
  for (const Fact& setting : overrides) settings[setting.name] = setting.value;
  const Study whole = parse_study(study, "the study file", settings);
  const Scenario& design = whole.scenarios.at(scenario);
  const Simulation data = given ? *given : simulate(design, Rng(seed).stream(label));
  Answer answer;
  for (const StudyMethod& method : select_methods(whole, methods)) {
    Findings findings;
    FitInput input{study_problem(method, design, data.table, has_rows, "set " + label, findings),
                   data.graph,
                   {}};
    // Other fits estimate K on a scale that the true one does not share.
    if (data.precision.size() > 0 && design.margins == Margins::kNormal &&
        !method.model().uses_only_ranks) {
      input.true_precision = data.precision;
    }
    if (method.request.has("learn-groups"))
      input.true_groups = Partition::from_sizes(design.group_sizes);
    input.true_between = data.between;
    input.true_temporal = data.temporal;
    answer.inputs.push_back(pack(save(input)));
    const auto fault = std::ranges::find(findings, Finding::Level::kError, &Finding::level);
    answer.faults.push_back(fault == findings.end() ? "" : fault->text);
  }
  return answer;
}

void InputChore::transfer(Archive& archive) {
  archive("study", study)("overrides", overrides)("scenario", scenario)("label", label)("seed",
                                                                                        seed);
  archive("given", given)("has_rows", has_rows)("methods", methods);
}

std::optional<ChainOutput> ReviewChore::Chain::output() const {
  if (entry.progress.failed()) return std::nullopt;
  ChainOutput output = saved_output(unpack(entry.body));
  if (!output.start_density)  // It was begun in format 1.
    output.start_density =
        starting_density(start, index, static_cast<int>(output.precision_sum.rows()));
  return output;
}

ReviewChore::Answer ReviewChore::run() const {
  std::vector<ChainOutput> outputs;
  double cpu_seconds = 0;
  for (const Chain& chain : chains) {
    cpu_seconds += chain.entry.progress.cpu_seconds;
    if (auto output = chain.output()) outputs.push_back(std::move(*output));
  }
  if (outputs.empty()) return {};
  auto fit = loaded<FitInput>(unpack(input));
  if (const auto further = judges ? rule.further_length(fit.problem, outputs) : std::nullopt)
    return {further, {}};
  const auto result =
      make_result(std::move(fit.problem), std::move(outputs), {Selection::Rule::kBfdr, bfdr});
  if (!result) return {};
  FitTruth truth{fit.true_graph.value(), fit.true_precision, fit.true_groups};
  if (fit.true_between)
    truth.networks[kBetweenNetwork] = Graph::from_adjacency(*fit.true_between).adjacency();
  if (fit.true_temporal)
    truth.networks[kTemporalNetwork] = (fit.true_temporal->array() != 0).cast<double>();
  return {{}, encode(save(study_fit(*result, truth, cpu_seconds)))};
}

void ReviewChore::transfer(Archive& archive) {
  archive("input", input)("chains", chains)("bfdr", bfdr)("judges", judges);
  archive("first", rule.first)("cap", rule.cap)("target_mcse", rule.target_mcse);
}

Bytes do_chore(const Chore& chore) {
  return std::visit([](const auto& one) { return encode(save(one.run())); }, chore);
}

}  // namespace blockggm
