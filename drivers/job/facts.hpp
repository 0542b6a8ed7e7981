#pragma once

#include "core/model/problem.hpp"
#include "drivers/job/job.hpp"
#include "io/checkpoint/codec.hpp"

namespace blockggm {

template <class T>
Fact digest_fact(const std::string& name, const T& value) {
  return {name, "#" + digest_of(value)};
}

std::vector<Fact> problem_facts(const Problem& problem);

/// The method's settings, by their options, without those that an extension may raise.
std::vector<Fact> method_facts(const Method& method);

/// The method's number of chains and its length, by their options.
std::vector<Fact> method_size_facts(const Method& method);

}  // namespace blockggm
