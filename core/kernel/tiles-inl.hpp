// Helpers that keep a tile of a matrix in registers. kernels.cpp includes this once for each
// instruction set.

#undef BLOCKGGM_LAMBDA
#define BLOCKGGM_LAMBDA HWY_ATTR __attribute__((always_inline))

HWY_BEFORE_NAMESPACE();
namespace blockggm::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using Tag = hn::CappedTag<double, 8>;
using Pack = hn::Vec<Tag>;
constexpr Tag kTag;
constexpr int kLanes = static_cast<int>(hn::MaxLanes(kTag));

/// Calls body(0), ..., body(kCount − 1) with no loop left in the compiled code.
template <int kCount, class Body>
HWY_INLINE void unrolled(Body body) {
  if constexpr (kCount > 0) {
    unrolled<kCount - 1>(body);
    body(kCount - 1);
  }
}

template <int kOuter, int kInner, class Body>
HWY_INLINE void unrolled(Body body) {
  unrolled<kOuter * kInner>([&](int k) BLOCKGGM_LAMBDA { body(k / kInner, k % kInner); });
}

/// Covers the rows from `row` up to `rows` by calls tile(number of vectors, first row), with the
/// number as a compile-time constant.
template <int kMost = 6, class Tile>
HWY_INLINE void in_tiles(int row, int rows, Tile tile) {
  for (; row + (kMost - 1) * kLanes < rows; row += kMost * kLanes) {
    tile(std::integral_constant<int, kMost>(), row);
  }
  if constexpr (kMost > 1) in_tiles<kMost - 1>(row, rows, tile);
}

}  // namespace blockggm::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
