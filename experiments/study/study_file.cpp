#include <cctype>

#include "core/table/names.hpp"
#include "experiments/study/scenario_file.hpp"
#include "experiments/study/study.hpp"

namespace blockggm {
namespace {

std::optional<std::string> as_key(std::string_view name, std::string_view value) {
  return fmt::format("{}{}{}", name, value.empty() ? "" : " = ", value);
}

constexpr FrontEnd kStudyFiles{as_key, [](std::string_view name) { return std::string(name); }};

constexpr const char* kStandardMethods =
    "[collapsed]\n"
    "[collapsed-edges]\n groups = no\n"
    "[sparse]\n block-prior = sparse\n"
    "[learnt-groups]\n learn-groups = free\n"
    "[bdrj]\n sampler = bdrj\n"
    "[drj]\n sampler = bdrj\n groups = no\n"
    "[birth-death]\n sampler = birth-death\n groups = no\n";

std::string located(const IniSection& section) {
  return fmt::format("{}: [{}]", section.place, section.title);
}

Request read_section(IniSection section, Uses use) {
  for (int k = 0; k < count(section.values); ++k) {
    IniValue& value = section.values[k];
    if (value.key != "model" || value.text != "complete-rows") continue;
    value.text = value.free_text = row_models().front().name;
    section.values.push_back({"drop-incomplete", "yes", section.values[k].place, "yes"});
  }
  Request request(use, kStudyFiles);
  request.write_all(section.values, "[" + section.title + "]");
  return request;
}

/// A name that is not a standard one gets the collapsed sampler, whatever it suggests.
void check_method_intent(const StudyMethod& method, const IniSection& section, Findings& findings) {
  const Request& own = method.request;
  if (method.sampler() == SamplerKind::kBirthDeath && method.is_grouped()) {
    throw Refusal("bad-setting",
                  located(section) + ": birth-death moves single edges, so it needs groups = no");
  }
  Findings unused;
  review_unused(own.filled<SamplingSpec>(), method.is_grouped() || own.has("learn-groups"), unused);
  for (const Finding& finding : unused)
    findings.push_back(
        warning("unused-setting", located(section) + ": " + worded(finding, as_key)));
  if (own.has("sampler") || method.name == "collapsed" || method.name == "collapsed-edges" ||
      own.has("block-prior") || own.has("learn-groups"))
    return;
  std::string lower = method.name;
  for (char& letter : lower) letter = static_cast<char>(std::tolower(letter));
  const auto is_named = [&](const char* word) { return lower.find(word) != lower.npos; };
  if (section.values.empty() || is_named("drj") || is_named("birth") || is_named("bdgraph") ||
      (is_named("edges") && !own["groups"])) {
    findings.push_back(warning(
        "unmeant-method",
        located(section) +
            ": this runs the collapsed sampler, with groups unless it says otherwise. If another "
            "method is meant, set 'sampler' and 'groups', or name it collapsed-edges, sparse, "
            "bdrj, "
            "drj or birth-death"));
  }
}

StudyMethod read_method(const IniSection& section, Study& study) {
  StudyMethod method{section.title.substr(section.title.find(' ') + 1),
                     read_section(section, use::kMethod)};
  const auto is_plain = [](unsigned char c) { return std::isalnum(c) || c == '-' || c == '_'; };
  if (!std::ranges::all_of(method.name, is_plain)) {
    throw Refusal(
        "bad-setting",
        located(section) + ": a method's name may have only letters, digits, '-' and '_'");
  }
  for (const StudyMethod& standard : study.standard_methods) {
    if (standard.name == method.name) method.request.fill_from(standard.request);
  }
  check_method_intent(method, section, study.findings);
  return method;
}

void read_data(const IniSection& section, Study& study) {
  const Request request = read_section(section, use::kScenario);
  request.check();
  study.scenarios = concerning(located(section), [&] { return read_scenarios(request, true); });
  std::vector<std::string> names;
  for (const Scenario& scenario : study.scenarios) names.push_back(scenario.name);
  if (const auto repeated = repeated_among(names); !repeated.empty()) {
    study.findings.push_back(
        warning("repeated-scenario",
                fmt::format("{}: a list repeats a value, so {} has the same data twice",
                            located(section), repeated.front())));
  }
}

}  // namespace

Study parse_study(std::string_view text, const std::string& file, const Settings& overrides) {
  Study study;
  study.text = text;
  study.overrides = overrides;
  for (const IniSection& section : parse_ini(kStandardMethods, "the standard methods"))
    study.standard_methods.push_back({section.title, read_section(section, use::kMethod)});
  IniSection shared{"study", file};
  for (const IniSection& section : parse_ini(text, file)) {
    const std::string& title = section.title;
    if (title == "study" || title == "prior") {
      shared.values.insert(shared.values.end(), section.values.begin(), section.values.end());
    } else if (title == "data") {
      read_data(section, study);
    } else if (title.starts_with("method ")) {
      study.methods.push_back(read_method(section, study));
    } else {
      throw Refusal("bad-file", title.empty()
                                    ? section.place + ": this comes before any [section]"
                                    : located(section) +
                                          ": unknown section; a study has [study], [data], "
                                          "[prior] and [method NAME]");
    }
  }
  if (study.scenarios.empty()) throw Refusal("bad-file", file + ": a study needs a [data] section");
  if (study.methods.empty()) study.methods.push_back(study.standard_methods.front());

  const Request of_file = read_section(shared, use::kStudy);
  Request first(use::kMethod | use::kStudy, kStudyFiles);
  for (const auto& [name, value] : overrides) first.write(name, value);
  study.request = Request(first).fill_from(of_file);
  for (auto* methods : {&study.methods, &study.standard_methods}) {
    for (StudyMethod& method : *methods)
      method.request = Request(first).fill_from(method.request).fill_from(of_file);
  }
  for (const StudyMethod& method : study.methods) method.request.check();
  return study;
}

}  // namespace blockggm
