#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace blockggm {

class Archive;

/// A Philox random stream. Streams are named, never shared out, so the numbers that a piece of
/// work sees do not depend on the rank or thread that does it:
///
///     Rng(seed).stream(data_set).stream(method).stream(chain)
class Rng {
 public:
  using result_type = std::uint64_t;

  explicit Rng(std::uint64_t seed = 0) : key_{seed, 0} {}

  /// An independent stream that depends on this stream's name and `label`, but not its position.
  Rng stream(std::uint64_t label) const;
  Rng stream(std::string_view label) const;

  static constexpr result_type min() { return 0; }
  static constexpr result_type max() { return ~result_type{0}; }
  result_type operator()() {
    if (position_ % kWords == 0) refill();
    return buffer_[position_++ % kWords];
  }

  /// Uniform on the open interval (0, 1).
  double uniform() { return (static_cast<double>((*this)() >> 12) + 0.5) * 0x1p-52; }
  /// Uniform on 0, ..., bound − 1.
  int below(int bound);
  bool bernoulli(double probability) { return uniform() < probability; }
  double normal();
  void fill_normal(double* values, std::int64_t size);
  /// Gamma with unit rate.
  double gamma(double shape);

  template <class Range>
  void shuffle(Range& range) {
    for (int i = static_cast<int>(range.size()) - 1; i > 0; --i) {
      std::swap(range[i], range[below(i + 1)]);
    }
  }

  void transfer(Archive& archive);

 private:
  static constexpr std::uint64_t kWords = 8;
  void refill();

  std::array<std::uint64_t, 2> key_;
  std::uint64_t position_ = 0;
  std::array<std::uint64_t, kWords> buffer_{};
};

}  // namespace blockggm
