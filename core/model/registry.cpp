#include "core/model/registry.hpp"

#include "core/base/words.hpp"

namespace blockggm {
namespace {

/// Calls `visit` with a null pointer to the data of each noise that users can choose, and its
/// number.
template <class Visit, std::size_t kNumber = 0>
void visit_row_models(Visit visit) {
  if constexpr (kNumber < std::variant_size_v<Observations>) {
    using Data = std::variant_alternative_t<kNumber, Observations>;
    if constexpr (requires { Data::kRowModel; }) visit(static_cast<Data*>(nullptr), int{kNumber});
    visit_row_models<Visit, kNumber + 1>(visit);
  }
}

Observations as_observations(auto data) {
  if constexpr (std::is_constructible_v<Observations, decltype(data)>) {
    return data;
  } else {
    return std::visit([](auto& one) { return Observations(std::move(one)); }, data);
  }
}

}  // namespace

const std::vector<RowModel>& row_models() {
  static const std::vector<RowModel> models = [] {
    std::vector<RowModel> all;
    visit_row_models([&]<class Data>(Data* /*data*/, int number) {
      all.emplace_back(Data::kRowModel).number = number;
    });
    return all;
  }();
  return models;
}

Observations prepare_rows(const RowModel& model, GatheredRows& rows, const Preparation& preparation,
                          RowFrame& frame, Findings& findings) {
  Observations observations;
  visit_row_models([&]<class Data>(Data* /*data*/, int number) {
    if (number == model.number)
      observations = as_observations(Data::prepare(rows, preparation, frame, findings));
  });
  return observations;
}

const RowModel& find_row_model(std::string_view name) {
  return find_named(row_models(), name, "model");
}

}  // namespace blockggm
