#include <algorithm>
#include <boost/algorithm/string/predicate.hpp>
#include <limits>
#include <set>

#include "experiments/scenario_file.hpp"
#include "experiments/study.hpp"

namespace blockggm {
namespace {

constexpr std::int64_t kLongestRun = 1'000'000'000'000;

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
  if (const auto v = section.find("tolerance")) sampler.tolerance = v->fraction();
  if (const auto v = section.find("refresh")) sampler.refresh = static_cast<int>(v->whole(1, 1000));
  if (const auto v = section.find("alpha-g")) sampler.add_probability = v->fraction();
  if (const auto v = section.find("sigma-g")) sampler.jump_scale = v->above(0);
}

void read_block_prior(Method& method, IniSection& section) {
  if (const auto v = section.find("block-prior")) {
    method.sparse = v->choice<bool>({{"whole", false}, {"sparse", true}});
  }
  const auto v = section.find("density-beta");
  if (!v) return;
  if (!method.sparse) v->fail("density-beta goes with block-prior = sparse");
  const auto shapes = v->split();
  if (shapes.size() != 2) v->fail("density-beta takes two shapes, as in 1, 4");
  method.density = {shapes[0].above(0), shapes[1].above(0)};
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
  read_block_prior(method, section);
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

/// A name that is not a standard one gets the collapsed sampler, whatever it suggests.
void check_method_intent(const Method& method, IniSection& section,
                         std::vector<std::string>& warnings) {
  if (method.sampler.kind != SamplerKind::kBdrj &&
      (section.find("sigma-g") || section.find("alpha-g"))) {
    warnings.push_back(
        section.located("alpha-g and sigma-g have no effect without sampler = bdrj"));
  }
  if (method.sampler.kind != SamplerKind::kCollapsed || section.find("sampler")) return;
  if (method.name == "collapsed" || method.name == "collapsed-edges" || method.sparse) return;
  const auto is_named = [&](const char* word) { return boost::icontains(method.name, word); };
  if (section.empty() || is_named("drj") || is_named("birth") || is_named("bdgraph") ||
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
  for (IniSection& section : parse_ini(text, file)) {
    const std::string& title = section.title();
    if (title == "study") {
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
