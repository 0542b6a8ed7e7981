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

/// The arm's settings, by their options, without those that an extension may raise.
std::vector<Fact> arm_facts(const Arm& arm);

/// The arm's number of chains and its length, by their options.
std::vector<Fact> arm_size_facts(const Arm& arm);

}  // namespace blockggm
