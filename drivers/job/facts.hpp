#pragma once

#include "core/model/problem.hpp"
#include "core/request/request.hpp"
#include "drivers/job/job.hpp"
#include "io/checkpoint/codec.hpp"

namespace blockggm {

template <class T>
Fact digest_fact(const std::string& name, const T& value) {
  return {name, "#" + digest_of(value)};
}

template <class T>
Fact fact(const std::string& name, const T& value) {
  return {name, fmt::format("{}", value)};
}

/// Its value is empty if there is none.
template <class T>
Fact fact(const std::string& name, const std::optional<T>& value) {
  return value ? fact(name, *value) : Fact{name, ""};
}

/// The settings that are part of the posterior and not at their defaults.
Settings posterior_settings(const Request& request);

/// The name of a fact that marks Preparation::absorbs_levels, where that made a difference.
inline constexpr const char* kAbsorbedFact = "the absorbing of levels";
/// The same for the opposite of Preparation::keeps_empty_rows.
inline constexpr const char* kEmptyRowsFact = "the leaving out of empty rows";
/// The same for the opposite of FileTable::closes_grid_gaps.
inline constexpr const char* kGridGapsFact = "the gaps in a numbered grid";

/// `request` is the one that gave the problem.
std::vector<Fact> problem_facts(const Problem& problem, const Request& request);

/// The method's settings, by their options, without those that an extension may raise.
std::vector<Fact> method_facts(const Method& method);

/// The method's number of chains and its length, by their options.
std::vector<Fact> method_size_facts(const Method& method);

}  // namespace blockggm
