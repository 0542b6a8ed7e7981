#include "core/tally/histograms.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace blockggm {
namespace {

constexpr int kFinestExponent = -24;
constexpr double kFinestBinsInOne = 1 << -kFinestExponent;

}  // namespace

Histograms::Histograms(int series)
    : sums_(series),
      zeros_(series),
      exponents_(series, kFinestExponent),
      firsts_(series),
      bins_(static_cast<std::size_t>(series) * kBins) {}

void Histograms::cover(int series, std::int64_t bin, int exponent) {
  std::array<double, kBins> old{};
  std::swap_ranges(old.begin(), old.end(), &bins_[series * kBins]);
  const std::int64_t first = firsts_[series];
  const int own = exponents_[series];
  for (int wider = std::max(own, exponent);; ++wider) {
    std::int64_t low = bin >> (wider - exponent);
    std::int64_t high = low;
    for (int k = 0; k < kBins; ++k) {
      if (old[k] == 0) continue;
      low = std::min(low, (first + k) >> (wider - own));
      high = std::max(high, (first + k) >> (wider - own));
    }
    if (high - low >= kBins) continue;
    exponents_[series] = wider;
    firsts_[series] = low - (kBins - 1 - (high - low)) / 2;
    for (int k = 0; k < kBins; ++k) {
      if (old[k] == 0) continue;
      bins_[series * kBins + ((first + k) >> (wider - own)) - firsts_[series]] += old[k];
    }
    return;
  }
}

inline void Histograms::add_to_bin(int series, std::int64_t bin, int exponent, double weight) {
  const auto place = [&] { return (bin >> (exponents_[series] - exponent)) - firsts_[series]; };
  if (exponent > exponents_[series] || place() < 0 || place() >= kBins) {
    cover(series, bin, exponent);
  }
  bins_[series * kBins + place()] += weight;
}

void Histograms::add(const Matrix& values, double weight) {
  weight_ += weight;
  for (int series = 0; series < count(sums_); ++series) {
    const double value = values(series);
    sums_[series] += weight * value;
    if (value == 0) {
      zeros_[series] += weight;
    } else if (std::abs(value) < 1e9) {
      const auto bin = static_cast<std::int64_t>(value * kFinestBinsInOne);
      add_to_bin(series, value < 0 ? bin - 1 : bin, kFinestExponent, weight);
    }
  }
}

void Histograms::merge(const Histograms& other) {
  weight_ += other.weight_;
  for (int series = 0; series < count(sums_); ++series) {
    sums_[series] += other.sums_[series];
    zeros_[series] += other.zeros_[series];
    for (int k = 0; k < kBins; ++k) {
      const double weight = other.bins_[series * kBins + k];
      if (weight == 0) continue;
      add_to_bin(series, other.firsts_[series] + k, other.exponents_[series], weight);
    }
  }
}

double Histograms::quantile(int series, double level) const {
  double rest = level * weight_;
  double zeros = zeros_[series];
  for (int k = 0; k < kBins; ++k) {
    const auto bin = static_cast<double>(firsts_[series] + k);
    if (bin >= 0) rest -= std::exchange(zeros, 0);
    if (rest <= 0) break;
    const double weight = bins_[series * kBins + k];
    // Short of the bin's end, which belongs to the next.
    const double share = std::min(rest / weight, 0.999);
    if (rest <= weight) return std::ldexp(bin + share, exponents_[series]);
    rest -= weight;
  }
  return 0;
}

Vector Histograms::shares_above(double bound) const {
  return each(count(sums_), [&](int series) {
    const double place =
        std::ldexp(bound, -exponents_[series]) - static_cast<double>(firsts_[series]);
    double above = 0;
    for (int k = 0; k < kBins; ++k)
      above += bins_[series * kBins + k] * std::clamp(k + 1 - place, 0.0, 1.0);
    return std::fmin(above / weight_, 1);
  });
}

void Histograms::transfer(Archive& archive) {
  archive("weight", weight_)("sums", sums_)("zeros", zeros_)("exponents", exponents_);
  archive("firsts", firsts_)("bins", bins_);
}

}  // namespace blockggm
