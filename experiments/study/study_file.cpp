#include <algorithm>
#include <cctype>
#include <limits>
#include <set>

#include "experiments/study/scenario_file.hpp"
#include "experiments/study/study.hpp"

namespace blockggm {
namespace {

constexpr std::int64_t kLongestRun = 1'000'000'000'000;

void read_study_prior(Study& study, IniSection& section) {
  if (const auto v = section.find("theta"))
    study.graph_prior = GraphPrior::bernoulli(v->fraction());
  if (const auto v = section.find("shape")) study.shape = v->above(2);
  if (const auto v = section.find("inverse-scale")) study.inverse_scale = v->above(0);
}

void read_method_sampling(SamplingSpec& spec, IniSection& section) {
  if (const auto v = section.find("sampler")) spec.sampler = v->choice(sampler_choices());
  if (const auto v = section.find("start")) spec.start = v->choice(start_choices());
  if (const auto v = section.find("gwishart")) spec.gwishart = v->choice(draw_method_choices());
  if (const auto v = section.find("tolerance")) spec.tolerance = v->fraction();
  if (const auto v = section.find("refresh")) spec.refresh = static_cast<int>(v->whole(1, 1000));
  if (const auto v = section.find("alpha-g")) spec.alpha_g = v->fraction();
  if (const auto v = section.find("sigma-g")) spec.sigma_g = v->above(0);
  if (const auto v = section.find("chains")) spec.chains = v->positive();
  if (const auto v = section.find("burn-in")) spec.burn_in = v->whole(0, kLongestRun);
  if (const auto v = section.find("iterations")) spec.iterations = v->whole(1, kLongestRun);
}

void read_method_model(StudyMethod& method, IniSection& section) {
  if (const auto v = section.find("groups")) method.grouped = v->truth();
  if (const auto v = section.find("block-prior"))
    method.block_prior = v->choice(names_of(block_prior_kinds()));
  if (const auto v = section.find("learn-groups")) {
    method.learn_groups = v->choice(learning_choices());
    method.block_prior = kSparseBlocks.name;
    if (!section.find("groups")) method.grouped = false;
  }
  if (const auto v = section.find("max-groups")) {
    if (!method.learn_groups) v->fail("max-groups goes with learn-groups");
    method.max_groups = static_cast<int>(v->whole(2, std::numeric_limits<int>::max()));
  }
  if (const auto v = section.find("density-beta")) {
    if (method.block_prior == block_prior_kinds().front().name)
      v->fail("density-beta goes with block-prior = sparse");
    const auto shapes = v->split();
    if (shapes.size() != 2) v->fail("density-beta takes two shapes, as in 1, 4");
    method.density = {shapes[0].above(0), shapes[1].above(0)};
  }
  if (const auto v = section.find("model")) {
    Choices<std::string> models = names_of(row_models());
    models.emplace_back("complete-rows", models.front().second);
    method.model = find_row_model(v->choice(models));
    method.drop_incomplete = v->text == models.back().first;
  }
}

StudyMethod read_method(const std::string& name, IniSection& section) {
  const auto is_plain = [](unsigned char c) { return std::isalnum(c) || c == '-' || c == '_'; };
  if (!std::all_of(name.begin(), name.end(), is_plain)) {
    section.fail("a method's name may have only letters, digits, '-' and '_'");
  }
  StudyMethod method;
  for (const StudyMethod& standard : standard_methods()) {
    if (standard.name == name) method = standard;
  }
  method.name = name;
  read_method_sampling(method.sampling, section);
  read_method_model(method, section);
  if (method.sampler() == SamplerKind::kBirthDeath && method.grouped) {
    section.fail("birth-death moves single edges, so it needs groups = no");
  }
  return method;
}

/// A name that is not a standard one gets the collapsed sampler, whatever it suggests.
void check_method_intent(const StudyMethod& method, IniSection& section,
                         std::vector<std::string>& warnings) {
  if (method.sampler() != SamplerKind::kBdrj &&
      (section.find("sigma-g") || section.find("alpha-g"))) {
    warnings.push_back(
        section.located("alpha-g and sigma-g have no effect without sampler = bdrj"));
  }
  if (method.sampler() != SamplerKind::kCollapsed || section.find("sampler")) return;
  if (method.name == "collapsed" || method.name == "collapsed-edges" ||
      method.block_prior != block_prior_kinds().front().name)
    return;
  std::string lower = method.name;
  for (char& letter : lower) letter = static_cast<char>(std::tolower(letter));
  const auto is_named = [&](const char* word) { return lower.find(word) != lower.npos; };
  if (section.values().empty() || is_named("drj") || is_named("birth") || is_named("bdgraph") ||
      (is_named("edges") && !section.find("groups"))) {
    warnings.push_back(section.located(
        "this runs the collapsed sampler, with groups unless it says otherwise. If another method "
        "is meant, set 'sampler' and 'groups', or name it collapsed-edges, sparse, bdrj, drj or "
        "birth-death"));
  }
}

void check_scenarios_differ(Study& study, const IniSection& section) {
  std::set<std::string> names;
  for (const Scenario& scenario : study.scenarios) {
    if (names.insert(scenario.name).second) continue;
    return study.warnings.push_back(section.located("a list repeats a value, so " + scenario.name +
                                                    " has the same data twice"));
  }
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
  study.text = text;
  for (IniSection& section : parse_ini(text, file)) {
    const std::string& title = section.title();
    if (title.empty() && !section.values().empty()) {
      section.values().front().fail("it comes before any [section]");
    } else if (title == "study") {
      read_study_settings(study, section);
    } else if (title == "data") {
      study.scenarios = read_scenarios(section);
      check_scenarios_differ(study, section);
    } else if (title == "prior") {
      read_study_prior(study, section);
    } else if (title.starts_with("method ")) {
      study.methods.push_back(read_method(title.substr(title.find(' ') + 1), section));
      check_method_intent(study.methods.back(), section, study.warnings);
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
