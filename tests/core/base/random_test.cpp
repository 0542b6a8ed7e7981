#include "core/base/random.hpp"

#include <gtest/gtest.h>

#include <set>

#include "core/base/archive.hpp"

namespace blockggm {
namespace {

TEST(Rng, ResumesAtEveryPosition) {
  Rng rng(5);
  for (int i = 0; i < 20; ++i) {
    Rng copy;
    load(save(rng), copy);
    EXPECT_EQ(copy(), rng());
  }
}

TEST(Rng, StreamsDependOnTheirNameAlone) {
  Rng used(1);
  used.normal();
  EXPECT_EQ(used.stream(3)(), Rng(1).stream(3)());
  const std::set<std::uint64_t> firsts{Rng(1)(),
                                       Rng(2)(),
                                       Rng(1).stream(2)(),
                                       Rng(2).stream(1)(),
                                       Rng(1).stream("ab")(),
                                       Rng(1).stream("a").stream("b")()};
  EXPECT_EQ(firsts.size(), 6);
}

TEST(Rng, GammaHasTheRightMeanAndVariance) {
  constexpr int kDraws = 200000;
  Rng rng(7);
  for (const double shape : {0.4, 1.5, 250.0}) {
    double sum = 0;
    double squares = 0;
    for (int i = 0; i < kDraws; ++i) {
      const double centred = rng.gamma(shape) - shape;
      sum += centred;
      squares += centred * centred;
    }
    EXPECT_NEAR(sum / kDraws, 0, 4 * std::sqrt(shape / kDraws));
    EXPECT_NEAR(squares / kDraws, shape, 4 * std::sqrt((2 * shape + 6) * shape / kDraws));
  }
}

}  // namespace
}  // namespace blockggm
