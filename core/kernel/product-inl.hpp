// Product kernels. kernels.cpp includes this once for each instruction set.

HWY_BEFORE_NAMESPACE();
namespace blockggm::HWY_NAMESPACE {

void combine_columns(const double* a, std::ptrdiff_t stride, int rows, const int* index,
                     const double* weights, int n, double* y) {
  in_tiles(0, rows, [&](auto vectors, int row) BLOCKGGM_LAMBDA {
    constexpr int kVectors = decltype(vectors)::value;
    Pack sums[kVectors];
    unrolled<kVectors>([&](int v) BLOCKGGM_LAMBDA { sums[v] = hn::Zero(kTag); });
    for (int k = 0; k < n; ++k) {
      const double* column = a + index[k] * stride + row;
      const Pack weight = hn::Set(kTag, weights[k]);
      unrolled<kVectors>([&](int v) BLOCKGGM_LAMBDA {
        sums[v] = hn::MulAdd(hn::Load(kTag, column + v * kLanes), weight, sums[v]);
      });
    }
    unrolled<kVectors>([&](int v)
                           BLOCKGGM_LAMBDA { hn::Store(sums[v], kTag, y + row + v * kLanes); });
  });
}

void rank_two_update(double* a, std::ptrdiff_t stride, int n, const double* minus,
                     const double* plus) {
  in_tiles(0, n, [&](auto vectors, int row) BLOCKGGM_LAMBDA {
    constexpr int kVectors = decltype(vectors)::value;
    Pack down[kVectors];
    Pack up[kVectors];
    unrolled<kVectors>([&](int v) BLOCKGGM_LAMBDA {
      down[v] = hn::Load(kTag, minus + row + v * kLanes);
      up[v] = hn::Load(kTag, plus + row + v * kLanes);
    });
    for (int j = 0; j < n; ++j) {
      const Pack down_j = hn::Set(kTag, minus[j]);
      const Pack up_j = hn::Set(kTag, plus[j]);
      unrolled<kVectors>([&](int v) BLOCKGGM_LAMBDA {
        double* place = a + j * stride + row + v * kLanes;
        const Pack reduced = hn::NegMulAdd(down[v], down_j, hn::Load(kTag, place));
        hn::Store(hn::MulAdd(up[v], up_j, reduced), kTag, place);
      });
    }
  });
}

void add_scaled_squares(const double* x, double scale, double sign, int size, double* scaled,
                        double* squares) {
  for (int row = 0; row < (size + 7) / 8 * 8; row += kLanes) {
    Pack value = hn::Mul(hn::Load(kTag, x + row), hn::Set(kTag, scale));
    if (row + kLanes > size)
      value = hn::IfThenElseZero(hn::FirstN(kTag, HWY_MAX(size - row, 0)), value);
    hn::Store(value, kTag, scaled + row);
    hn::Store(hn::MulAdd(hn::Mul(value, hn::Set(kTag, sign)), value, hn::Load(kTag, squares + row)),
              kTag, squares + row);
  }
}

void gather_rows(const double* a, std::ptrdiff_t stride, const int* index, int n,
                 const double* signs, int columns, double* rows, double* signed_rows,
                 std::ptrdiff_t rows_stride) {
  const auto copy = [&](auto width, int k) BLOCKGGM_LAMBDA {
    for (int row = 0; row < n; ++row) {
      const double* from = a + k * stride + index[row];
      unrolled<decltype(width)::value>(
          [&](int c) BLOCKGGM_LAMBDA { rows[(k + c) * rows_stride + row] = from[c * stride]; });
    }
  };
  int k = 0;
  for (; k + 4 <= columns; k += 4) copy(std::integral_constant<int, 4>(), k);
  for (; k < columns; ++k) copy(std::integral_constant<int, 1>(), k);
  for (k = 0; k < columns; ++k) {
    for (std::ptrdiff_t at = k * rows_stride; at < k * rows_stride + n; at += kLanes) {
      hn::Store(hn::Mul(hn::Load(kTag, rows + at), hn::Set(kTag, signs[k])), kTag,
                signed_rows + at);
    }
  }
}

template <int kVectors, int kWidth, class Lanes>
HWY_INLINE void multiply_tile(Lanes tag, const Product& p, int row, int col) {
  constexpr int kStep = static_cast<int>(hn::MaxLanes(Lanes()));
  hn::Vec<Lanes> sums[kVectors][kWidth];
  unrolled<kVectors, kWidth>([&](int v, int c) BLOCKGGM_LAMBDA { sums[v][c] = hn::Zero(tag); });
  const double* a = p.a + row;
  const double* b = p.b + col * p.b_col_step;
  for (int k = 0; k < p.depth; ++k, a += p.a_stride, b += p.b_row_step) {
    unrolled<kVectors, kWidth>([&](int v, int c) BLOCKGGM_LAMBDA {
      sums[v][c] =
          hn::MulAdd(hn::LoadU(tag, a + v * kStep), hn::Set(tag, b[c * p.b_col_step]), sums[v][c]);
    });
  }
  unrolled<kVectors, kWidth>([&](int v, int c) BLOCKGGM_LAMBDA {
    const std::ptrdiff_t at = (col + c) * p.c_stride + row + v * kStep;
    hn::StoreU(hn::MulAdd(sums[v][c], hn::Set(tag, p.factor), hn::LoadU(tag, p.addend + at)), tag,
               p.c + at);
  });
}

/// The rows from `row` on, fewer than 2 · kRows, in ever narrower vectors.
template <int kRows, int kWidth>
HWY_INLINE void multiply_rest(const Product& p, int row, int col) {
  if constexpr (kRows > 0) {
    if (row + kRows <= p.rows) {
      multiply_tile<1, kWidth>(hn::CappedTag<double, kRows>(), p, row, col);
      row += kRows;
    }
    multiply_rest<kRows / 2, kWidth>(p, row, col);
  }
}

template <int kMost, int kWidth>
void multiply_columns(const Product& p, int col) {
  const int whole = p.rows / kLanes * kLanes;
  in_tiles<kMost>(0, whole, [&](auto vectors, int row) BLOCKGGM_LAMBDA {
    multiply_tile<decltype(vectors)::value, kWidth>(kTag, p, row, col);
  });
  multiply_rest<kLanes / 2, kWidth>(p, whole, col);
}

void multiply_add(const Product& product) {
  // A block of A this size stays in the second-level cache.
  constexpr int kBlockRows = 240;
  constexpr int kBlockDepth = 128;
  constexpr int kTileVectors = kLanes == 8 ? 5 : 3;
  for (int k = 0; k < product.depth; k += kBlockDepth) {
    for (int row = 0; row < product.rows; row += kBlockRows) {
      Product part = product;
      part.c += row;
      part.addend = k == 0 && product.addend != nullptr ? product.addend + row : part.c;
      part.a += k * product.a_stride + row;
      part.b += k * product.b_row_step;
      part.rows = HWY_MIN(kBlockRows, product.rows - row);
      part.depth = HWY_MIN(kBlockDepth, product.depth - k);
      int col = 0;
      for (; col + 4 <= part.cols; col += 4) multiply_columns<kTileVectors, 4>(part, col);
      for (; col + 2 <= part.cols; col += 2) multiply_columns<kTileVectors, 2>(part, col);
      for (; col < part.cols; ++col) multiply_columns<6, 1>(part, col);
    }
  }
}

}  // namespace blockggm::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
