#include "bindings/common/options.hpp"

#include <fmt/ranges.h>

#include "bindings/common/commands.hpp"
#include "bindings/common/watch.hpp"
#include "bindings/common/wording.hpp"

namespace blockggm::bindings {
namespace {

/// Each argument that the request takes, with its help.
Value arguments_of(const Request& request) {
  Value help = Value::list();
  for (const Option* option : request.options()) {
    std::string text = option->described(request.front_end().wording) + ".";
    if (!option->words.empty())
      text += fmt::format(R"( One of "{}".)", fmt::join(option->words, R"(", ")"));
    const std::string name = argument_name(option->name);
    help.set(name, Value::text(text));
    if (name.starts_with("no_") && request.takes(option->name.substr(3)) == nullptr)
      help.set(name.substr(3), Value::text("The opposite of " + name + "."));
  }
  return help;
}

}  // namespace

std::string argument_name(std::string_view option) {
  std::string name(option);
  std::ranges::replace(name, '-', '_');
  return name;
}

FrontEnd front_end_of(Language language) {
  return {wording_of(language),
          [](std::string_view name) { return "`" + argument_name(name) + "`"; }, false,
          language == Language::kR ? 1 : 0};
}

Request request_of(const Call& call, Uses use, std::initializer_list<std::string_view> own) {
  const Value& given = call.arguments;
  if (given.names.size() != given.items.size() || std::ranges::count(given.names, "") > 0)
    throw Refusal("bad-type", "every option must be given by its name");
  if (const auto repeated = repeated_among(given.names); !repeated.empty())
    throw Refusal("bad-type", fmt::format("`{}` is given twice", repeated.front()));
  Request request(use, front_end_of(call.language));
  for (int k = 0; k < count(given.names); ++k) {
    std::string name = given.names[k];
    if (std::ranges::count(own, name) > 0) continue;
    const bool has_dash = name.find('-') != name.npos;
    std::ranges::replace(name, '_', '-');
    const bool has_opposite = request.takes("no-" + name) != nullptr;
    if (has_dash || (request.takes(name) == nullptr && !has_opposite)) {
      throw Refusal("bad-type", fmt::format("there is no argument {} here; the options are {}",
                                            in_quotes(given.names[k]),
                                            fmt::join(arguments_of(request).names, ", ")));
    }
    const Argument argument = argument_of(call, given.names[k]);
    if (argument && has_opposite && !argument.as<bool>()) request.write("no-" + name, "");
    const bool is_idle = name.starts_with("no-") && argument && !argument.as<bool>();
    if (request.takes(name) != nullptr && !is_idle) request.set(name, given.items[k]);
  }
  request.check();
  return request;
}

Argument argument_of(const Call& call, const std::string& name) {
  return Argument{"`" + name + "`", &call.arguments}.item(name);
}

FrameTable table_of(const Call& call, const Request& request, const std::string& name) {
  return {call.frame, request, name, [watch = Watch(call.host)]() mutable { watch.tell(); }};
}

Value columns(const Call& call) {
  std::vector<std::string> names;
  for (const Argument& name : argument_of(call, "names").items())
    names.push_back(text_of(*name.value));
  const NameIndex index(names);
  std::vector<double> positions;
  for (const std::string& name : argument_of(call, "covariates").labels()) {
    if (!index.find(name))
      throw Refusal("bad-covariate", "`covariates`: the table has no column " + in_quotes(name));
    for (const int position : index.find_all(name)) positions.push_back(position + 1);
  }
  return Value::of(std::move(positions), Value::Kind::kWhole);
}

Value options(const Call& call) {
  static const std::map<std::string, Uses> kUses{
      {"fit", use::kFit},           {"smooth", use::kSmooth},     {"assess", use::kAssess},
      {"gwishart", use::kGwishart}, {"simulate", use::kSimulate}, {"log_constant", use::kConstant}};
  const Uses use = kUses.at(argument_of(call, "command").as<std::string>());
  return arguments_of(Request(use, front_end_of(call.language)));
}

}  // namespace blockggm::bindings
