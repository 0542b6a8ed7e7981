#include "core/request/request.hpp"

#include <fmt/ranges.h>

#include <stdexcept>

#include "core/base/matrix.hpp"

namespace blockggm {
namespace {

const Value* default_of(const Option& option) {
  static const std::vector<Value> kDefaults = [] {
    std::vector<Value> values;
    for (const Option& each : all_options()) values.push_back(each.parse(each.default_text));
    return values;
  }();
  return option.default_text.empty() ? nullptr : &kDefaults[&option - all_options().data()];
}

/// A table of covariates is known by its columns, and very many groups only by their number.
std::string recorded_text(const Option& option, const Value& value) {
  constexpr int kMostListed = 200;
  if (const Value* columns = option.name == "covariates" ? value.find("columns") : nullptr)
    return fmt::format("{}", fmt::join(columns->names, ","));
  if (value.is_list() && (option.takes_matrix || option.placeholder == "MATRIX")) return "a matrix";
  const bool is_long = !option.is_list && count(value.items) > kMostListed;
  return is_long ? counted(count(value.items), "value") : text_of(value);
}

}  // namespace

std::vector<const Option*> Request::options() const {
  std::vector<const Option*> own;
  for (const Option& each : all_options()) {
    if (((front_end_.is_program ? each.uses : each.package_uses) & uses_) != 0)
      own.push_back(&each);
  }
  return own;
}

const Option* Request::takes(std::string_view name) const {
  const std::vector<const Option*> own = options();
  const auto found = std::ranges::find(own, name, &Option::name);
  return found == own.end() ? nullptr : *found;
}

// Code that serves several commands may ask for an option that this one lacks.
const Option& Request::option(std::string_view name) const {
  if (const Option* own = takes(name)) return *own;
  const auto found = std::ranges::find(all_options(), name, &Option::name);
  if (found == all_options().end()) throw std::logic_error(fmt::format("no option {}", name));
  return *found;
}

Request& Request::set(std::string_view name, Value value, const std::string& place) {
  const Option& own = option(name);
  const bool is_empty = own.is_list && value.is_list() && value.items.empty();
  if (!value || (is_empty && own.type != Option::Type::kInput)) return *this;
  Given given{&own, std::move(value), (place.empty() ? "" : place + ": ") + front_end_.spell(name)};
  if (own.is_swept) {
    for (const std::string& text : split_list(text_of(given.value))) {
      const Value one = own.parse(text);
      own.check({given.name, &one});
    }
  } else {
    own.check({given.name, &given.value});
  }
  given_.insert_or_assign(own.name, std::move(given));
  return *this;
}

Request& Request::write(std::string_view name, const std::string& text, const std::string& place) {
  const Option& own = option(name);
  const bool is_any_text = own.type == Option::Type::kText || own.type == Option::Type::kInput;
  if (text.empty() && is_any_text && !own.is_list && own.spelling == nullptr) return *this;
  return set(name, own.is_swept ? Value::text(text) : own.parse(text), place);
}

void Request::write_all(const std::vector<IniValue>& values, const std::string& owner) {
  std::map<std::string, std::string> places;
  for (const IniValue& value : values) {
    const std::string place = value.place.empty() ? "" : value.place + ": ";
    const Option* own = takes(value.key);
    if (own == nullptr) {
      std::vector<std::string> names;
      for (const Option* each : options()) names.push_back(each->name);
      throw Refusal("unknown-option",
                    fmt::format("{}unknown option {}; {} takes {}", place, in_quotes(value.key),
                                owner, fmt::join(names, ", ")));
    }
    const auto [first, is_new] = places.emplace(value.key, value.place);
    if (own->is_repeatable || (own->presence == Option::Presence::kPositional && own->is_list)) {
      Value all = is_new ? Value::list() : *(*this)[value.key].value;
      all.items.push_back(Value::text(value.free_text));
      set(value.key, std::move(all), value.place);
      continue;
    }
    if (!is_new && own->type != Option::Type::kSwitch) {
      throw Refusal("bad-setting", fmt::format("{}{} is given more than once{}", place,
                                               front_end_.spell(value.key),
                                               place.empty() ? "" : ", first at " + first->second));
    }
    try {
      write(value.key, value.free_text, value.place);
    } catch (const Refusal&) {
      write(value.key, value.text, value.place);
    }
  }
}

const Request::Given* Request::rival_of(const Option& one) const {
  for (const auto& [name, given] : given_) {
    const std::vector<std::string>& others = given.option->settles;
    if (name != one.name && has(name) &&
        std::ranges::find_first_of(one.settles, others) != one.settles.end())
      return &given;
  }
  return nullptr;
}

bool Request::is_settled(const std::string& name) const {
  const Option* own = takes(name);
  return given_.contains(name) || has(name.starts_with("no-") ? name.substr(3) : "no-" + name) ||
         (own != nullptr && rival_of(*own) != nullptr);
}

Request& Request::fill_from(const Request& other) {
  auto others = other.given_;
  std::erase_if(others, [this](const auto& entry) { return is_settled(entry.first); });
  given_.merge(others);
  return *this;
}

void Request::check() const {
  for (const Option* one : options()) {
    const auto given = given_.find(one->name);
    if (!has(one->name)) continue;
    if (const Given* rival = rival_of(*one)) {
      throw Refusal("bad-setting",
                    fmt::format("{} and {} cannot be given together", given->second.name,
                                front_end_.spell(rival->option->name)));
    }
    std::vector<std::string> needed;
    for (const std::string& name : one->needed) {
      if (takes(name) != nullptr) needed.push_back(front_end_.spell(name));
    }
    if (needed.empty() ||
        std::ranges::any_of(one->needed, [this](auto& name) { return has(name); }))
      continue;
    throw Refusal("bad-setting",
                  fmt::format("{} goes with {}", given->second.name, fmt::join(needed, " or ")));
  }
}

bool Request::has(std::string_view name) const {
  const auto given = given_.find(name);
  if (given == given_.end()) return false;
  return given->second.option->type != Option::Type::kSwitch || get<bool>(name);
}

Argument Request::operator[](std::string_view name) const {
  const auto given = given_.find(name);
  if (given != given_.end()) return {given->second.name, &given->second.value};
  return {front_end_.spell(name), default_of(option(name))};
}

std::optional<bool> Request::either(const std::string& name) const {
  if (has("no-" + name)) return false;
  return has(name) ? std::optional(true) : std::nullopt;
}

Settings Request::given() const {
  Settings all;
  for (const auto& [name, given] : given_) all[name] = text_of(given.value);
  return all;
}

Settings Request::settings() const {
  Settings all = settled_;
  for (const Option* one : options()) {
    if (const Argument given = (*this)[one->name]; given && rival_of(*one) == nullptr) {
      all.emplace(one->name, recorded_text(*one, *given.value));
    } else if (one->type == Option::Type::kSwitch) {
      all.emplace(one->name, "false");
    }
  }
  return all;
}

}  // namespace blockggm
