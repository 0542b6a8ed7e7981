#include "core/base/random.hpp"

#include <Random123/philox.h>

#include <boost/random/normal_distribution.hpp>
#include <boost/random/uniform_int_distribution.hpp>
#include <cmath>

#include "core/base/archive.hpp"

namespace blockggm {
namespace {

// The second counter word keeps a stream's own numbers apart from the keys of its children.
enum CounterUse : std::uint64_t { kNumbers, kChildKeys };

philox4x64_ctr_t encrypt(const std::array<std::uint64_t, 2>& key, std::uint64_t counter,
                         CounterUse use) {
  return philox4x64_R(10, {{counter, use, 0, 0}}, {{key[0], key[1]}});
}

}  // namespace

Rng Rng::stream(std::uint64_t label) const {
  const auto words = encrypt(key_, label, kChildKeys);
  Rng child;
  child.key_ = {words[0], words[1]};
  return child;
}

Rng Rng::stream(std::string_view label) const {
  Rng child = stream(~std::uint64_t{label.size()});
  for (const char letter : label) child = child.stream(static_cast<unsigned char>(letter));
  return child;
}

void Rng::refill() {
  // Two blocks at a time, so that their chains of multiplications overlap.
  const std::uint64_t counter = position_ / kWords * 2;
  const auto first = encrypt(key_, counter, kNumbers);
  const auto second = encrypt(key_, counter + 1, kNumbers);
  buffer_ = {first[0], first[1], first[2], first[3], second[0], second[1], second[2], second[3]};
}

int Rng::below(int bound) {
  return boost::random::uniform_int_distribution<int>(0, bound - 1)(*this);
}

double Rng::normal() {
  return boost::random::normal_distribution<double>()(*this);
}

[[gnu::flatten]] void Rng::fill_normal(double* values, std::int64_t size) {
  for (std::int64_t i = 0; i < size; ++i) values[i] = normal();
}

// Marsaglia and Tsang (2000). Boost's gamma takes a tangent and two logarithms for each attempt,
// which would show in the column kernel.
double Rng::gamma(double shape) {
  if (shape < 1) {
    const double larger = gamma(shape + 1);
    return larger * std::pow(uniform(), 1 / shape);
  }
  const double d = shape - 1.0 / 3;
  const double c = 1 / std::sqrt(9 * d);
  while (true) {
    const double x = normal();
    const double root = 1 + c * x;
    if (root <= 0) continue;
    const double v = root * root * root;
    const double u = uniform();
    if (u < 1 - 0.0331 * x * x * x * x || std::log(u) < 0.5 * x * x + d * (1 - v + std::log(v))) {
      return d * v;
    }
  }
}

void Rng::transfer(Archive& archive) {
  archive("key0", key_[0])("key1", key_[1])("position", position_);
  if (archive.loading()) refill();
}

}  // namespace blockggm
