// Highway is staged as headers alone, and this is the one function of its library that the kernels
// call. It must choose as that does, or a seed would not give the program's numbers.

#include <hwy/targets.h>

#include <cstdint>

std::int64_t hwy::SupportedTargets() {
  std::int64_t targets = HWY_STATIC_TARGET;
#if HWY_ARCH_X86
  const bool has_avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
                        __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2") &&
                        __builtin_cpu_supports("aes") && __builtin_cpu_supports("pclmul");
  const bool has_avx512 = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl") &&
                          __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw");
  if (has_avx2) targets |= HWY_AVX2;
  if (has_avx2 && has_avx512) targets |= HWY_AVX3;
#endif
  return targets;
}
