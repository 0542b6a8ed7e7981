#include "io/report/figures/colours.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "core/base/matrix.hpp"

namespace blockggm::report {
namespace {

/// `levels` colours that pass evenly through `stops`.
std::vector<std::string> colour_ramp(const std::vector<int>& stops, int levels) {
  std::vector<std::string> colours;
  for (int level = 0; level < levels; ++level) {
    const double place = level * (count(stops) - 1.0) / (levels - 1);
    const int stop = std::min(static_cast<int>(place), count(stops) - 2);
    std::string& colour = colours.emplace_back("#");
    for (const int shift : {16, 8, 0}) {
      const double from = (stops[stop] >> shift) & 0xFF;
      const double to = (stops[stop + 1] >> shift) & 0xFF;
      colour += fmt::format("{:02x}", std::lround(std::lerp(from, to, place - stop)));
    }
  }
  return colours;
}

}  // namespace

std::string category_colour(int index) {
  constexpr std::array kHues = {0x3572b9, 0xe58a2b, 0x2f9e77, 0xcc4a5c, 0x8465bd,
                                0xc9ac25, 0x35aec6, 0xd873b0, 0x8a6247, 0x83b348,
                                0x44507f, 0xf0a08a, 0x1f6f6b};
  // Each hue comes plain, then paler, and then darker.
  constexpr std::array kShades = {5, 7, 3};
  static_assert(kHues.size() * kShades.size() == kCategoryColours);
  const int hue = kHues.at(index % kHues.size());
  return colour_ramp({0x000000, hue, 0xffffff}, 11)
      .at(kShades.at(index / kHues.size() % kShades.size()));
}

ColourScale ColourScale::probability(double limit) {
  return {colour_ramp({0xf6f8fb, 0xc3dcf0, 0x74aedb, 0x2f72b8, 0x15356b}, 51), 0, limit, {}};
}

ColourScale ColourScale::diverging(double limit) {
  return {colour_ramp({0xa8340f, 0xee9a6c, 0xf6f8fb, 0x74aedb, 0x1b4688}, 51), -limit, limit, {}};
}

int ColourScale::level(double value) const {
  const double share = std::fmin(std::fmax((value - low) / (high - low), 0), 1);
  return static_cast<int>(std::lround(share * (count(colours) - 1)));
}

}  // namespace blockggm::report
