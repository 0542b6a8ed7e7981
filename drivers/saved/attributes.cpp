#include "drivers/saved/attributes.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <map>

#include "drivers/job/facts.hpp"
#include "io/result/destination.hpp"

namespace blockggm {
namespace {

/// Each setting's value, or a list of its values where runs or methods differ.
Settings settled_settings(const Job& job) {
  std::map<std::string, std::vector<Fact>> all;  // By option: the method and its value.
  const auto add = [&all](const std::vector<Fact>& facts, const std::string& method) {
    for (const Fact& fact : facts) {
      if (!fact.name.starts_with("--") || fact.value.empty()) continue;
      auto& values = all[fact.name.substr(2)];
      const Fact value{method, fact.value};
      if (std::count(values.begin(), values.end(), value) == 0) values.push_back(value);
    }
  };
  for (const Run& run : job.runs) {
    add({fact("--seed", run.seed), {"--shard", run.shard.text()}}, "");
    for (const Method& method : run.methods) {
      add({{"--methods", method.name}}, "");
      add({fact("--target-mcse", method.target_mcse)}, method.name);
      add(method_facts(method), method.name);
      add(method_size_facts(method), method.name);
    }
  }
  Settings settings;
  for (const auto& [name, values] : all) {
    const std::string first = values.front().value;
    const bool agree = std::all_of(values.begin(), values.end(),
                                   [&](const Fact& other) { return other.value == first; });
    std::vector<std::string> items;
    for (const Fact& value : values) {
      items.push_back(value.name.empty() ? value.value : value.name + ":" + value.value);
    }
    settings[name] = agree ? first : fmt::format("{}", fmt::join(items, ","));
  }
  return settings;
}

}  // namespace

void write_job_attributes(const hdf5::Group& root, const Job& job, const Provenance& provenance,
                          bool complete) {
  Settings settings = settled_settings(job);
  if (job.kind != JobKind::kDraws) settings["bfdr"] = fmt::format("{}", job.bfdr);
  for (const Fact& setting : provenance.settings) settings.emplace(setting.name, setting.value);
  write_heading(root, job.command, provenance.command_line, settings, complete);
  root.set_text("input_hash", digest_of(std::vector{digest_of(job.facts),
                                                    digest_of(job.runs.front().data_sets)}));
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
    if (type == hdf5::Type::kInteger) value = fmt::format("{}", root.integer(name));
    if (type == hdf5::Type::kReal) value = fmt::format("{}", root.real(name));
    std::replace(name.begin(), name.end(), '_', '-');
    if (!value.empty()) provenance.settings.push_back({name, value});
  }
  return provenance;
}

}  // namespace blockggm
