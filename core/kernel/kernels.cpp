#include "core/kernel/kernels.hpp"

#include <type_traits>

// Tiles are arrays of vectors, which vectors of unknown length cannot form.
#define HWY_DISABLED_TARGETS \
  (HWY_SSSE3 | HWY_SSE4 | HWY_AVX3_DL | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/kernel/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include <hwy/contrib/math/math-inl.h>

#include "core/kernel/tiles-inl.hpp"

#include "core/kernel/cholesky-inl.hpp"
#include "core/kernel/edges-inl.hpp"
#include "core/kernel/product-inl.hpp"

namespace blockggm::HWY_NAMESPACE {

const Kernels* kernel_table() {
  static constexpr Kernels kTable{HWY_TARGET == HWY_AVX3   ? "AVX-512"
                                  : HWY_TARGET == HWY_AVX2 ? "AVX2"
                                                           : "portable",
                                  cholesky,
                                  cholesky_of_submatrix,
                                  back_substitute,
                                  forward_substitute,
                                  combine_columns,
                                  rank_two_update,
                                  complete,
                                  multiply_add,
                                  add_scaled_squares,
                                  gather_rows,
                                  explain_rows,
                                  edge_odds};
  return &kTable;
}

}  // namespace blockggm::HWY_NAMESPACE

#if HWY_ONCE
namespace blockggm {
namespace {

const Kernels*& current_kernels() {
  static const Kernels* current = supported_kernels().front();
  return current;
}

}  // namespace

std::vector<const Kernels*> supported_kernels() {
  std::vector<const Kernels*> tables;
#if (HWY_TARGETS & HWY_AVX3) && HWY_STATIC_TARGET != HWY_AVX3
  if ((hwy::SupportedTargets() & HWY_AVX3) != 0) tables.push_back(N_AVX3::kernel_table());
#endif
#if (HWY_TARGETS & HWY_AVX2) && HWY_STATIC_TARGET > HWY_AVX2
  if ((hwy::SupportedTargets() & HWY_AVX2) != 0) tables.push_back(N_AVX2::kernel_table());
#endif
  tables.push_back(HWY_STATIC_DISPATCH(kernel_table)());
  return tables;
}

const Kernels& kernels() {
  return *current_kernels();
}

void use_kernels(const Kernels& chosen) {
  current_kernels() = &chosen;
}

}  // namespace blockggm
#endif
