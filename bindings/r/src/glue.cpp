// Passes calls between R and bindings/common. R/call.R makes the arguments: a scalar, a list as
// list(items, names), or a transposed matrix as list(cells, row names, column names).

#include <algorithm>
#include <cmath>
#include <cstring>
#include <limits>

#include "bindings/common/call.hpp"

// R's headers come last, for they define common words as macros.
#include <cpp11/declarations.hpp>
#include <cpp11/function.hpp>

#include <R_ext/Rdynload.h>
#include <R_ext/Visibility.h>

namespace blockggm::bindings {
namespace {

using Kind = Value::Kind;

std::vector<std::string> texts_from_r(SEXP strings) {
  std::vector<std::string> texts(Rf_xlength(strings));
  cpp11::unwind_protect([&] {
    for (R_xlen_t k = 0; k < Rf_xlength(strings); ++k) STRING_ELT(strings, k);  // Expands ALTREP.
  });
  for (R_xlen_t k = 0; k < Rf_xlength(strings); ++k) texts[k] = CHAR(STRING_ELT(strings, k));
  return texts;
}

Value from_r(SEXP object) {
  if (object == R_NilValue) return {};
  if (TYPEOF(object) == LGLSXP) return Value::flag(LOGICAL_ELT(object, 0) != 0);
  if (TYPEOF(object) == REALSXP) return Value::real(REAL_ELT(object, 0));
  if (TYPEOF(object) == STRSXP) return Value::text(texts_from_r(object).at(0));
  SEXP content = VECTOR_ELT(object, 0);
  Value value = Value::list();
  value.names = texts_from_r(VECTOR_ELT(object, 1));
  if (Rf_xlength(object) == 2) {
    for (R_xlen_t k = 0; k < Rf_xlength(content); ++k)
      value.items.push_back(from_r(VECTOR_ELT(content, k)));
    return value;
  }
  value.kind = Kind::kReal;
  value.shape = {Rf_ncols(content), Rf_nrows(content)};
  value.numbers.assign(REAL(content), REAL(content) + Rf_xlength(content));
  value.column_names = texts_from_r(VECTOR_ELT(object, 2));
  return value;
}

// The next three may jump out to R, so they hold nothing that has a destructor.

SEXP texts_to_r(const std::vector<std::string>& texts) {
  SEXP strings = PROTECT(Rf_allocVector(STRSXP, std::ssize(texts)));
  for (R_xlen_t k = 0; k < std::ssize(texts); ++k)
    SET_STRING_ELT(strings, k, Rf_mkCharCE(texts[k].c_str(), CE_UTF8));
  UNPROTECT(1);
  return strings;
}

/// In the order of the Value, which is the reverse of R's.
SEXP numbers_to_r(const Value& value) {
  const std::vector<double>& numbers = value.numbers;
  const bool are_small = std::ranges::all_of(
      numbers, [](double number) { return std::abs(number) <= std::numeric_limits<int>::max(); });
  if (value.kind == Kind::kReal || !are_small) {
    SEXP reals = Rf_allocVector(REALSXP, std::ssize(numbers));
    std::ranges::replace_copy_if(
        numbers, REAL(reals), [](double number) { return std::isnan(number); }, NA_REAL);
    return reals;
  }
  SEXP wholes = Rf_allocVector(value.kind == Kind::kFlag ? LGLSXP : INTSXP, std::ssize(numbers));
  std::ranges::transform(numbers, INTEGER(wholes),
                         [](double number) { return static_cast<int>(number); });
  return wholes;
}

SEXP to_r(const Value& value) {
  if (!value) return R_NilValue;
  if (value.kind == Kind::kText) return texts_to_r(value.texts);
  if (value.kind == Kind::kBytes) {
    const std::string& bytes = value.texts.front();
    SEXP raw = Rf_allocVector(RAWSXP, std::ssize(bytes));
    std::memcpy(RAW(raw), bytes.data(), bytes.size());
    return raw;
  }
  if (!value.is_list()) return numbers_to_r(value);
  SEXP list = PROTECT(Rf_allocVector(VECSXP, std::ssize(value.items)));
  for (R_xlen_t k = 0; k < std::ssize(value.items); ++k)
    SET_VECTOR_ELT(list, k, to_r(value.items[k]));
  if (!value.names.empty()) Rf_setAttrib(list, R_NamesSymbol, texts_to_r(value.names));
  UNPROTECT(1);
  return list;
}

/// Column `number` of a matrix, or a vector as column 0. Text says what a column holds instead, and
/// so may an attribute of a factor.
DataColumn column_in(SEXP cells, R_xlen_t number, R_xlen_t rows) {
  if (TYPEOF(cells) == STRSXP) return {.holds = texts_from_r(cells).at(0)};
  if (Rf_xlength(cells) < (number + 1) * rows)
    throw std::invalid_argument("the columns differ in length");
  DataColumn column = TYPEOF(cells) == REALSXP
                          ? DataColumn{DataColumn::Type::kDouble,
                                       cpp11::safe[REAL_RO](cells) + number * rows, sizeof(double)}
                          : DataColumn{DataColumn::Type::kRInteger,
                                       cpp11::safe[INTEGER_RO](cells) + number * rows, sizeof(int)};
  SEXP labelled = Rf_getAttrib(cells, cpp11::safe[Rf_install]("value_labels"));
  if (TYPEOF(labelled) == VECSXP && Rf_xlength(labelled) == 2 &&
      Rf_isReal(VECTOR_ELT(labelled, 0)) == TRUE && Rf_isString(VECTOR_ELT(labelled, 1)) == TRUE) {
    SEXP codes = VECTOR_ELT(labelled, 0);
    const std::vector<std::string> labels = texts_from_r(VECTOR_ELT(labelled, 1));
    for (R_xlen_t k = 0; k < Rf_xlength(codes); ++k)
      column.value_labels[REAL_ELT(codes, k)] = labels.at(k);
  }
  if (Rf_isFactor(cells) == FALSE) return column;
  column.labels = texts_from_r(Rf_getAttrib(cells, R_LevelsSymbol));
  SEXP holds = Rf_getAttrib(cells, cpp11::safe[Rf_install]("holds"));
  if (holds != R_NilValue) column.holds = texts_from_r(holds).at(0);
  return column;
}

/// From list(rows, a matrix or a list of columns, column names, row names, their heading).
DataFrame frame_from_r(SEXP table) {
  if (table == R_NilValue) return {};
  SEXP cells = VECTOR_ELT(table, 1);
  DataFrame frame{Rf_asInteger(VECTOR_ELT(table, 0)),
                  {},
                  texts_from_r(VECTOR_ELT(table, 2)),
                  texts_from_r(VECTOR_ELT(table, 3))};
  frame.row_heading = texts_from_r(VECTOR_ELT(table, 4)).at(0);
  const bool is_list = TYPEOF(cells) == VECSXP;
  for (R_xlen_t j = 0; j < (is_list ? Rf_xlength(cells) : Rf_ncols(cells)); ++j)
    frame.columns.push_back(is_list ? column_in(VECTOR_ELT(cells, j), 0, frame.rows)
                                    : column_in(cells, j, frame.rows));
  return frame;
}

/// cpp11 turns R's jumps into exceptions, and goes on with them when the stack is unwound.
class RHost final : public Host {
 public:
  RHost(SEXP show_progress, SEXP warn) : show_progress_(show_progress), warn_(warn) {}

  void check_interrupt() override { cpp11::check_user_interrupt(); }
  void show_progress(std::int64_t done, std::int64_t total) override {
    show_progress_(static_cast<double>(done) / static_cast<double>(total));
  }
  void warn(const Value& finding) override {
    const cpp11::sexp list = cpp11::unwind_protect([&] { return to_r(finding); });
    warn_(list);
  }

 private:
  cpp11::function show_progress_;
  cpp11::function warn_;
};

SEXP run_from_r(SEXP command, SEXP arguments, SEXP table, SEXP image, SEXP show_progress,
                SEXP warn) {
  BEGIN_CPP11
  RHost host(show_progress, warn);
  Call call{Language::kR, host, texts_from_r(command).at(0), from_r(arguments),
            frame_from_r(table)};
  if (TYPEOF(image) == RAWSXP)
    call.image = {reinterpret_cast<const char*>(RAW(image)),
                  static_cast<std::size_t>(Rf_xlength(image))};
  const Value outcome = run(call);
  return cpp11::unwind_protect([&] { return to_r(outcome); });
  END_CPP11
}

}  // namespace
}  // namespace blockggm::bindings

extern "C" attribute_visible void R_init_blockggm(DllInfo* library) {
  static const R_CallMethodDef kMethods[] = {
      {"blockggm_run", reinterpret_cast<DL_FUNC>(&blockggm::bindings::run_from_r), 6},
      {nullptr, nullptr, 0}};
  R_registerRoutines(library, nullptr, kMethods, nullptr, nullptr);
  R_useDynamicSymbols(library, FALSE);
}
