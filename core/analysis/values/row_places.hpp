#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace blockggm {

/// How findings refer to the rows of the data. By default they are "row 1", "row 2", ...; a front
/// end that reads a file puts its lines in their place.
class RowPlaces {
 public:
  using Places = std::vector<std::int64_t>;

  virtual ~RowPlaces() = default;

  /// The place of `row`, which counts from 0 and is the last that the data gave. Places increase.
  virtual std::int64_t of(std::int64_t row) const { return row + 1; }
  /// "row 3" or "rows 3, 4".
  virtual std::string name(const Places& places) const { return numbered("row", places); }
  /// How to do without those rows, as part of a Finding::remedy.
  virtual std::string removal(const Places& /*places*/) const {
    return "take that out of the table";
  }

 protected:
  static std::string numbered(const std::string& unit, const Places& places) {
    std::string text;
    for (const std::int64_t place : places) {
      text += (text.empty() ? " " : ", ") + std::to_string(place);
    }
    return unit + (places.size() == 1 ? "" : "s") + text;
  }
};

}  // namespace blockggm
