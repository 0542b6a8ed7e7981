#include "drivers/input/places.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace blockggm {
namespace {

class LinePlaces final : public RowPlaces {
 public:
  LinePlaces(const TableReader& reader, std::function<std::int64_t(std::int64_t)> line_of)
      : unit_(reader.unit()),
        possible_header_(reader.has_header() ? -1 : reader.first_line()),
        line_of_(std::move(line_of)) {}

  std::int64_t of(std::int64_t row) const override { return line_of_(row); }
  std::string name(const Places& places) const override { return numbered(unit_, places); }
  std::string removal(const Places& places) const override {
    const std::string skip = fmt::format("give `skip-lines={}`", fmt::join(places, ","));
    return places.front() == possible_header_ ? skip + ", or `header` for the columns' names"
                                              : skip;
  }

 private:
  std::string unit_;
  std::int64_t possible_header_;
  std::function<std::int64_t(std::int64_t)> line_of_;
};

class ColumnPlaces final : public RowPlaces {
 public:
  explicit ColumnPlaces(const TableReader& reader)
      : names_(reader.columns()), has_labels_(reader.has_row_names()) {}

  std::string name(const Places& places) const override {
    std::vector<std::string> names;
    for (const std::int64_t place : places) names.push_back(names_.at(place - 1));
    return (places.size() == 1 ? "column " : "columns ") + listed_in_quotes(names);
  }
  std::string removal(const Places& places) const override {
    return places.front() == 1 && !has_labels_ ? "use `drop`, or `row-names` for the rows' labels"
                                               : "use `drop`";
  }

 private:
  std::vector<std::string> names_;
  bool has_labels_;
};

}  // namespace

std::shared_ptr<const RowPlaces> line_places(const TableReader& reader,
                                             std::function<std::int64_t(std::int64_t)> line_of) {
  return std::make_shared<LinePlaces>(reader, std::move(line_of));
}

std::shared_ptr<const RowPlaces> column_places(const TableReader& reader) {
  return std::make_shared<ColumnPlaces>(reader);
}

}  // namespace blockggm
