#pragma once

#include <fmt/format.h>

#include <bit>
#include <cstdint>
#include <span>
#include <string>

namespace blockggm {

/// A short mark of some numbers, by which they are known again. Results record it.
class Digest {
 public:
  // Each step is a bijection of the state, so a change to any one number changes the digest.
  void add(std::span<const double> numbers) {
    constexpr std::uint64_t kOddMultiplier = 0x9E3779B97F4A7C15;
    for (const double number : numbers)
      state_ = std::rotl((state_ ^ std::bit_cast<std::uint64_t>(number)) * kOddMultiplier, 29) + 1;
  }
  std::string text() const { return fmt::format("{:016x}", state_); }

 private:
  std::uint64_t state_ = 0;
};

}  // namespace blockggm
