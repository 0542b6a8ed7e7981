#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "experiments/ini.hpp"
#include "experiments/study.hpp"

namespace blockggm {
namespace {

constexpr std::int64_t kLongestRun = 1'000'000'000'000;

// Replaces each scenario by one for every value in the list.
template <class Apply>
void sweep(std::vector<Scenario>& scenarios, const std::optional<IniValue>& list, Apply apply) {
  if (!list) return;
  const std::vector<IniValue> values = list->split();
  std::vector<Scenario> swept;
  for (const Scenario& base : scenarios) {
    for (const IniValue& value : values) {
      Scenario& scenario = swept.emplace_back(base);
      apply(scenario, value);
      if (values.size() == 1) continue;
      scenario.name += fmt::format("{}{}={}", base.name.empty() ? "" : " ", value.key, value.text);
    }
  }
  scenarios = std::move(swept);
}

void sweep_groups(std::vector<Scenario>& scenarios, IniSection& section) {
  const auto p = section.find("p");
  const auto size = section.find("group-size");
  if (const auto sizes = section.find("group-sizes")) {
    if (p || size) sizes->fail("give either this, or p and group-size");
    for (const IniValue& part : sizes->split()) {
      scenarios.front().group_sizes.push_back(static_cast<int>(part.whole(1, kMostSimulated)));
    }
    return;
  }
  sweep(scenarios, section.require("p"), [](Scenario& scenario, const IniValue& value) {
    scenario.group_sizes.assign(value.whole(1, kMostSimulated), 1);
  });
  sweep(scenarios, size, [](Scenario& scenario, const IniValue& value) {
    scenario.group_sizes = equal_groups(scenario.p(), value.positive());
  });
}

void read_theta_range(Scenario& scenario, const IniValue& value) {
  const std::vector<IniValue> ends = value.split("..");
  scenario.theta_low = ends.front().probability();
  scenario.theta_high = ends.back().probability();
  if (ends.size() > 2 || scenario.theta_low > scenario.theta_high) {
    value.fail("expected a probability, or a range such as 0.2..0.6");
  }
}

std::optional<CurveDesign> read_curve_design(IniSection& section) {
  const auto points = section.find("curve-points");
  const auto order = section.find("curve-order");
  const auto noise = section.find("curve-noise");
  if (!points && !order && !noise) return std::nullopt;
  CurveDesign design;
  if (points) design.points = points->positive();
  if (order) design.order = order->positive();
  if (noise) design.noise = noise->above(0);
  return design;
}

std::vector<Scenario> read_scenarios(IniSection& section) {
  std::vector<Scenario> scenarios(1);
  scenarios.front().curves = read_curve_design(section);
  if (const auto shape = section.find("shape")) scenarios.front().shape = shape->above(2);
  sweep_groups(scenarios, section);
  sweep(scenarios, section.require("n"),
        [](Scenario& s, const IniValue& v) { s.n = v.positive(); });
  sweep(scenarios, section.require("theta"), read_theta_range);
  sweep(scenarios, section.find("edge-removal"),
        [](Scenario& s, const IniValue& v) { s.edge_removal = v.probability(); });
  sweep(scenarios, section.find("margins"),
        [](Scenario& s, const IniValue& v) { s.margins = v.choice(margins_names()); });
  sweep(scenarios, section.find("missing"),
        [](Scenario& s, const IniValue& v) { s.missing = v.probability(); });
  for (const Scenario& scenario : scenarios) {
    try {
      validate(scenario);
    } catch (const InputError& error) {
      section.fail(error.what());
    }
  }
  return scenarios;
}

void read_study_prior(Study& study, IniSection& section) {
  if (const auto v = section.find("theta"))
    study.graph_prior = GraphPrior::bernoulli(v->fraction());
  if (const auto v = section.find("shape")) study.shape = v->above(2);
  if (const auto v = section.find("inverse-scale")) study.inverse_scale = v->above(0);
}

void read_method_sampler(SamplerSettings& sampler, IniSection& section) {
  if (const auto v = section.find("sampler")) {
    sampler.kind = v->choice<SamplerKind>({{"collapsed", SamplerKind::kCollapsed},
                                           {"bdrj", SamplerKind::kBdrj},
                                           {"birth-death", SamplerKind::kBirthDeath}});
  }
  if (const auto v = section.find("start")) {
    sampler.start = v->choice<Start>(
        {{"dispersed", Start::kDispersed}, {"empty", Start::kEmpty}, {"full", Start::kFull}});
  }
  if (const auto v = section.find("gwishart")) {
    sampler.gwishart =
        v->choice<DrawMethod>({{"gibbs", DrawMethod::kGibbs}, {"direct", DrawMethod::kDirect}});
  }
  if (const auto v = section.find("tolerance")) sampler.tolerance = v->above(0);
  if (const auto v = section.find("refresh")) sampler.refresh = static_cast<int>(v->whole(0, 1000));
  if (const auto v = section.find("alpha-g")) sampler.add_probability = v->fraction();
  if (const auto v = section.find("sigma-g")) sampler.jump_scale = v->above(0);
}

Method read_method(const std::string& name, IniSection& section) {
  const auto is_plain = [](unsigned char c) { return std::isalnum(c) || c == '-' || c == '_'; };
  if (!std::all_of(name.begin(), name.end(), is_plain)) {
    section.fail("a method's name may have only letters, digits, '-' and '_'");
  }
  Method method;
  for (const Method& standard : standard_methods()) {
    if (standard.name == name) method = standard;
  }
  method.name = name;
  read_method_sampler(method.sampler, section);
  if (const auto v = section.find("groups")) {
    method.grouped = v->choice<bool>({{"yes", true}, {"no", false}});
  }
  if (const auto v = section.find("model")) {
    method.treatment = v->choice<Treatment>({{"gaussian", Treatment::kGaussian},
                                             {"complete-rows", Treatment::kCompleteRows},
                                             {"copula", Treatment::kCopula}});
  }
  if (const auto v = section.find("chains")) method.chains = v->positive();
  if (const auto v = section.find("burn-in")) method.burn_in = v->whole(0, kLongestRun);
  if (const auto v = section.find("iterations")) method.iterations = v->whole(1, kLongestRun);
  if (method.sampler.kind == SamplerKind::kBirthDeath && method.grouped) {
    section.fail("birth-death moves single edges, so it needs groups = no");
  }
  return method;
}

void read_study_settings(Study& study, IniSection& section) {
  if (const auto v = section.find("replicates")) study.replicates = v->positive();
  if (const auto v = section.find("bfdr")) study.bfdr = v->fraction();
  if (const auto v = section.find("seed")) {
    study.seed = v->whole(0, std::numeric_limits<std::int64_t>::max());
  }
}

}  // namespace

Study parse_study(std::string_view text, const std::string& file) {
  Study study;
  for (IniSection& section : parse_ini(text, file)) {
    const std::string& title = section.title();
    if (title == "study") {
      read_study_settings(study, section);
    } else if (title == "data") {
      study.scenarios = read_scenarios(section);
    } else if (title == "prior") {
      read_study_prior(study, section);
    } else if (title.starts_with("method ")) {
      study.methods.push_back(read_method(title.substr(title.find(' ') + 1), section));
    } else {
      section.fail("unknown section; a study has [study], [data], [prior] and [method NAME]");
    }
    section.reject_unknown_keys();
  }
  if (study.scenarios.empty()) throw InputError(file + ": a study needs a [data] section");
  if (study.methods.empty()) study.methods.push_back(standard_methods().front());
  return study;
}

}  // namespace blockggm
