#include "core/model/registry.hpp"

#include "core/base/words.hpp"

namespace blockggm {
namespace {

template <class... Data>
std::vector<RowModel> list_row_models(std::type_identity<std::variant<Data...>> /*all*/) {
  std::vector<RowModel> models;
  int number = 0;
  const auto add = [&]<class One>(std::type_identity<One> /*one*/) {
    if constexpr (requires { One::kRowModel; }) models.emplace_back(One::kRowModel).number = number;
    ++number;
  };
  (add(std::type_identity<Data>()), ...);
  return models;
}

}  // namespace

const std::vector<RowModel>& row_models() {
  static const std::vector<RowModel> models = list_row_models(std::type_identity<Observations>());
  return models;
}

const RowModel& find_row_model(std::string_view name) {
  return find_named(row_models(), name, "model");
}

}  // namespace blockggm
