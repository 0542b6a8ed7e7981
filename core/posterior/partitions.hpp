#pragma once

#include <span>
#include <vector>

#include "core/prior/learnt/partition_prior.hpp"

// Partitions as each variable's group number, from 0 to p − 1. Nothing here depends on the labels.

namespace blockggm {

using GroupNumbers = std::span<const int>;

/// Hubert and Arabie's index: 1 for equal partitions, and 0 on average for unrelated ones.
double adjusted_rand_index(GroupNumbers first, GroupNumbers second);

/// Meilă's distance H(a | b) + H(b | a), in nats.
double variation_of_information(GroupNumbers first, GroupNumbers second);

/// The partition with the least mean variation of information from `draws` (Wade and Ghahramani
/// 2018). Among contiguous ones it is exact. Among free ones it is the best that moving single
/// variables reaches, from one group, from many, and from several of the draws. It has at most
/// `most` groups, and the draws' numbers must be less than that.
std::vector<int> least_varying_partition(std::span<const GroupNumbers> draws,
                                         GroupLearning learning, int most);

}  // namespace blockggm
