#include "drivers/saved/attributes.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <map>

#include "drivers/cli/values.hpp"
#include "drivers/cli/version.hpp"
#include "drivers/job/facts.hpp"
#include "io/result/write.hpp"

namespace blockggm {
namespace {

/// Whether `text` is just how this number is shown, so that a file called "007" stays text.
template <class Number>
bool shows_number(const std::string& text, Number& number) {
  const auto result = std::from_chars(text.data(), text.data() + text.size(), number);
  return result.ec == std::errc() && show_value(number) == text &&
         std::isfinite(static_cast<double>(number));
}

void set_setting(const hdf5::Group& root, std::string name, const std::string& value) {
  name.erase(0, name.find_first_not_of('-'));
  std::replace(name.begin(), name.end(), '-', '_');
  std::int64_t integer = 0;
  double real = 0;
  if (shows_number(value, integer)) {
    root.set_integer(name, integer);
  } else if (shows_number(value, real)) {
    root.set_real(name, real);
  } else {
    root.set_text(name, value);
  }
}

/// Each setting's value, or a list of its values where runs or methods differ.
std::map<std::string, std::string> settled_settings(const Job& job) {
  std::map<std::string, std::vector<Fact>> all;  // By option: the method and its value.
  const auto add = [&all](const std::vector<Fact>& facts, const std::string& method) {
    for (const Fact& fact : facts) {
      if (!fact.name.starts_with("--") || fact.value.empty()) continue;
      auto& values = all[fact.name];
      const Fact value{method, fact.value};
      if (std::count(values.begin(), values.end(), value) == 0) values.push_back(value);
    }
  };
  for (const Run& run : job.runs) {
    add({{"--seed", show_value(run.seed)},
         {"--shard", run.shard.text()},
         {"--target-mcse", show_value(run.target_mcse)}},
        "");
    for (const Method& method : run.methods) {
      add({{"--methods", method.name}}, "");
      add(method_facts(method), method.name);
      add(method_size_facts(method), method.name);
    }
  }
  std::map<std::string, std::string> settings;
  for (const auto& [name, values] : all) {
    const std::string first = values.front().value;
    const bool agree = std::all_of(values.begin(), values.end(),
                                   [&](const Fact& other) { return other.value == first; });
    std::vector<std::string> items;
    for (const Fact& value : values) {
      items.push_back(value.name.empty() ? value.value : value.name + ":" + value.value);
    }
    settings[name] = agree ? first : show_value(items);
  }
  return settings;
}

}  // namespace

void write_job_attributes(const hdf5::Group& root, const Job& job, const Provenance& provenance,
                          bool complete) {
  std::map<std::string, std::string> settings = settled_settings(job);
  if (job.kind != JobKind::kDraws) settings["--bfdr"] = show_value(job.bfdr);
  for (const Fact& setting : provenance.settings)
    settings.emplace("--" + setting.name, setting.value);
  root.set_integer("format_version", kFormatVersion);
  root.set_text("program_version", program_version());
  root.set_text("command", job.command);
  root.set_text("command_line", provenance.command_line);
  root.set_integer("complete", complete ? 1 : 0);
  root.set_text("input_hash", digest_of(std::vector{digest_of(job.facts),
                                                    digest_of(job.runs.front().data_sets)}));
  for (const auto& [name, value] : settings) set_setting(root, name, value);
}

Provenance read_provenance(const hdf5::Group& root) {
  const std::vector<std::string> own{"format_version", "program_version", "command",
                                     "command_line",   "complete",        "input_hash"};
  Provenance provenance{root.text("command_line"), {}};
  for (std::string name : root.attribute_names()) {
    if (std::count(own.begin(), own.end(), name) > 0) continue;
    const hdf5::Type type = root.attribute_type(name);
    std::string value;
    if (type == hdf5::Type::kText) value = root.text(name);
    if (type == hdf5::Type::kInteger) value = show_value(root.integer(name));
    if (type == hdf5::Type::kReal) value = show_value(root.real(name));
    std::replace(name.begin(), name.end(), '_', '-');
    if (!value.empty()) provenance.settings.push_back({name, value});
  }
  return provenance;
}

}  // namespace blockggm
