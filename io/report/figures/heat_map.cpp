#include "io/report/figures/heat_map.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "io/export/text.hpp"

namespace blockggm::report {
namespace {

constexpr int kMostOutlinedGroups = 50;
constexpr double kGroupStrip = 5;
constexpr double kSmallestMapFont = 4;  // It can be read once the map is enlarged.

/// What the sides of a map name: the variables if there is room for them, and otherwise the groups.
Partition named_parts(const Partition& partition, const HeatMapStyle& style) {
  const bool has_room = !style.variables.empty() && style.side >= 9 * partition.variables();
  return has_room ? Partition::singletons(style.variables) : partition;
}

/// The font of the names: smaller than usual if that makes room for them all.
double map_font(const Partition& parts, double side) {
  const double fitting = side / parts.groups();
  return fitting < kSmallestMapFont ? 10 : std::min(fitting, Svg::kFontSize);
}

/// Moves the increasing `places` until they are `gap` apart, and within `low` and `high`.
std::vector<double> spaced_out(std::vector<double> places, double gap, double low, double high) {
  for (double& place : places) low = (place = std::max(place, low)) + gap;
  for (auto place = places.rbegin(); place != places.rend(); ++place) {
    high = (*place = std::min(*place, high)) - gap;
  }
  return places;
}

class HeatMapDrawing {
 public:
  HeatMapDrawing(const Partition& partition, const HeatMapStyle& style)
      : partition_(partition),
        style_(style),
        parts_(named_parts(partition, style)),
        font_(map_font(parts_, style.side)),
        margin_(name_room() + 22),
        svg_(margin_ + style.side + 8,
             margin_ + style.side + (style.scale.labels.empty() ? 46 : 8)),
        order_(style.order),
        starts_(partition.groups()) {
    for (int group = 0; style.order.empty() && group < partition.groups(); ++group) {
      order_.insert(order_.end(), partition.members(group).begin(), partition.members(group).end());
    }
    for (int place = 0; place < count(order_); ++place) {
      const int group = partition.group_of(order_[place]);
      if (!groups_.empty() && groups_.back() == group) continue;
      groups_.push_back(group);
      starts_[group] = margin_ + style.side * place / count(order_);
    }
  }

  Svg draw(const Matrix& values) {
    draw_cells(pooled_cells(values));
    draw_groups();
    name_sides();
    if (style_.block_text && partition_.groups() <= kMostOutlinedGroups) {
      annotate_blocks(values);
    } else {
      name_cells();
    }
    draw_key();
    if (parts_.groups() > partition_.groups()) list_groups();
    return svg_;
  }

 private:
  double span(int group) const {
    return style_.side * count(partition_.members(group)) / partition_.variables();
  }
  bool is_named(int part) const {
    return style_.side / parts_.groups() >= kSmallestMapFont ||
           style_.side * count(parts_.members(part)) / parts_.variables() >= font_;
  }
  double name_room() const {
    std::vector<std::string> names;
    for (int part = 0; part < parts_.groups(); ++part) {
      if (is_named(part)) names.push_back(parts_.group_names()[part]);
    }
    return Svg::label_width(names) * font_ / Svg::kFontSize;
  }

  double block_value(const Matrix& values, int row, int column) const {
    return values(partition_.members(row).front(), partition_.members(column).back());
  }
  bool in_loop(int variable) const {
    if (partition_.is_directed()) return true;
    return style_.block_text && partition_.members(partition_.group_of(variable)).size() > 1;
  }
  double diagonal_value(const Matrix& values, int variable) const {
    const int group = partition_.group_of(variable);
    return in_loop(variable) ? block_value(values, group, group) : 0;
  }

  Matrix pooled_cells(const Matrix& values) const {
    const int p = count(order_);
    const int cells = std::min(p, kMostHeatMapCells);
    Matrix pooled = Matrix::Zero(cells, cells);
    for (int j = 0; j < p; ++j) {
      for (int i = 0; i < p; ++i) {
        double& cell = pooled(i * cells / p, j * cells / p);
        const double value = i == j && !partition_.is_directed() ? diagonal_value(values, order_[i])
                                                                 : values(order_[i], order_[j]);
        if (std::abs(value) > std::abs(cell)) cell = value;
      }
    }
    return pooled;
  }

  /// A large map stays small as one path for each colour, in which a run of equal cells is a stroke
  /// that starts from the end of the last. Without arrows the upper triangle is the lower one
  /// mirrored.
  void draw_cells(const Matrix& cells) {
    const ColourScale& scale = style_.scale;
    const int size = static_cast<int>(cells.rows());
    std::vector<std::string> paths(scale.colours.size(), "M0 0");
    std::vector<std::pair<int, int>> pens(paths.size());
    std::string diagonal;
    for (int i = 0; i < size; ++i) {
      if (size == count(order_) && !in_loop(order_[i])) diagonal += fmt::format("M{0} {0}h1", i);
      const int last = partition_.is_directed() ? size - 1 : i;
      for (int j = 0, end = 0; j <= last; j = end) {
        const int level = scale.level(cells(i, j));
        while (end <= last && scale.level(cells(i, end)) == level) ++end;
        const auto [x, y] = std::exchange(pens[level], {end, i});
        paths[level] += fmt::format("m{} {}h{}", j - x, i - y, end - j);
      }
    }
    svg_.rect({margin_, margin_}, {style_.side, style_.side}, fill(scale.colours[scale.level(0)]));
    svg_.open("g", fmt::format(R"svg(shape-rendering="crispEdges" )svg"
                               R"svg(transform="translate({0:.1f} {0:.1f}) scale({1:.6g})")svg",
                               margin_, style_.side / size));
    // Maps on one page share a name only if they look the same.
    const std::string looks =
        fmt::format("{}{}", fmt::join(paths, ""), fmt::join(scale.colours, ""));
    const std::string id = fmt::format("cells-{:x}", std::hash<std::string>()(looks + diagonal));
    svg_.open("g", fmt::format(R"svg(id="{}" transform="translate(0 .5)")svg", id));
    for (int level = 0; level < count(paths); ++level) {
      const bool is_drawn = level != scale.level(0) && pens[level].first > 0;
      if (is_drawn) svg_.path(paths[level], stroke(scale.colours[level]));
    }
    svg_.path(diagonal, stroke("#d9dde3"));
    svg_.close("g");
    if (partition_.is_directed()) return svg_.close("g");
    svg_.open("use", fmt::format(R"svg(xmlns:xlink="http://www.w3.org/1999/xlink" )svg"
                                 R"svg(xlink:href="#{}" transform="matrix(0 1 1 0 0 0)")svg",
                                 id));
    svg_.close("use");
    svg_.close("g");
  }

  void draw_groups() {
    if (partition_.has_only_singletons() && partition_.groups() > kMostOutlinedGroups) return;
    const double strip = margin_ - kGroupStrip - 3;
    const double end = margin_ + style_.side;
    for (const int group : groups_) {
      const double start = starts_[group];
      if (!partition_.has_only_singletons()) {
        svg_.rect({strip, start}, {kGroupStrip, span(group)}, fill(category_colour(group)));
        svg_.rect({start, strip}, {span(group), kGroupStrip}, fill(category_colour(group)));
      }
      if (group != groups_.front() && partition_.groups() <= kMostOutlinedGroups) {
        svg_.line({{strip, start}, {end, start}}, stroke("#fff"));
        svg_.line({{start, strip}, {start, end}}, stroke("#fff"));
      }
    }
  }

  /// A name that has to make way for its neighbours is tied to its place by a line.
  void name_sides() {
    std::vector<int> named;
    std::vector<double> middles;
    for (int place = 0, size = 0; place < count(order_); place += size) {
      const int part = parts_.group_of(order_[place]);
      size = count(parts_.members(part));
      if (!is_named(part)) continue;
      named.push_back(part);
      middles.push_back(margin_ + style_.side * (place + size / 2.0) / count(order_));
    }
    const std::vector<double> places = spaced_out(middles, font_, margin_, margin_ + style_.side);
    const double strip = margin_ - (partition_.has_only_singletons() ? -2 : kGroupStrip + 3);
    svg_.open("g", fmt::format(R"(font-size="{:.3g}")", font_));
    for (int k = 0; k < count(named); ++k) {
      const std::string& name = parts_.group_names()[named[k]];
      svg_.label({strip - 8, places[k]}, name, Anchor::kEnd);
      svg_.label({places[k], strip - 8}, name, Anchor::kStart, -90);
      if (std::abs(places[k] - middles[k]) < 2) continue;
      svg_.line({{strip - 7, places[k]}, {strip, middles[k]}}, stroke(kMuted));
      svg_.line({{places[k], strip - 7}, {middles[k], strip}}, stroke(kMuted));
    }
    svg_.close("g");
  }

  /// Lists what each row of cells holds, a line to a row, for the page's script to show in a tip.
  void name_cells() {
    const int p = count(order_);
    const int cells = std::min(p, kMostHeatMapCells);
    const bool names_variables = !style_.variables.empty();
    std::vector<std::string> rows(cells);
    std::string last;
    for (int i = 0; i < p; ++i) {
      const std::string name = shorten(
          names_variables ? style_.variables[order_[i]] : partition_.group_name_of(order_[i]), 40);
      std::string& row = rows[i * cells / p];
      if (row.empty() || name != last) row += (row.empty() ? "" : ", ") + name;
      last = name;
    }
    std::string lines;
    for (const std::string& row : rows)
      lines += (lines.empty() ? "" : "&#10;") + escape_markup(row);
    svg_.rect({margin_, margin_}, {style_.side, style_.side},
              fmt::format(R"({} data-rows="{}")", fill("#fff", 0), lines));
  }

  void annotate_blocks(const Matrix& values) {
    constexpr double kRoomForText = 34;
    for (int row = 0; row < partition_.groups(); ++row) {
      for (int column = 0; column < partition_.groups(); ++column) {
        const int block = partition_.block_between(row, column);
        if (block < 0) continue;
        if (std::min(span(row), span(column)) >= kRoomForText) {
          const double share = block_value(values, row, column) / style_.scale.high;
          const char* colour = share > 0.6 ? "#fff" : share < 0.005 ? "#b4bcc8" : kInk;
          svg_.text({starts_[column] + span(column) / 2, starts_[row] + span(row) / 2},
                    style_.block_text(block), Anchor::kMiddle, 0, fill(colour));
        }
        svg_.rect({starts_[column], starts_[row]}, {span(column), span(row)}, fill("#fff", 0),
                  style_.block_tip(block));
      }
    }
  }

  void list_groups() {
    std::vector<LegendEntry> entries;
    entries.reserve(groups_.size());
    for (const int group : groups_) {
      entries.push_back({partition_.group_names()[group], category_colour(group)});
    }
    svg_.legend(entries);
  }

  void draw_key() {
    const ColourScale& scale = style_.scale;
    if (!scale.labels.empty()) {
      std::vector<LegendEntry> entries;
      for (int level = 0; level < count(scale.labels); ++level) {
        if (!scale.labels[level].empty())
          entries.push_back({scale.labels[level], scale.colours[level]});
      }
      svg_.legend(entries);
      return;
    }
    constexpr double kStep = 4;
    const double width = kStep * count(scale.colours);
    const Point corner{margin_ + (style_.side - width) / 2, margin_ + style_.side + 14};
    for (int level = 0; level < count(scale.colours); ++level) {
      svg_.rect({corner.x + kStep * level, corner.y}, {kStep + 1, 10}, fill(scale.colours[level]));
    }
    for (const double share : {0.0, 0.5, 1.0}) {
      svg_.text({corner.x + share * width, corner.y + 21},
                short_number(std::lerp(scale.low, scale.high, share)), Anchor::kMiddle);
    }
  }

  const Partition& partition_;
  const HeatMapStyle& style_;
  Partition parts_;
  double font_;
  double margin_;
  Svg svg_;
  std::vector<int> order_;      // The variables, group by group.
  std::vector<int> groups_;     // In that order.
  std::vector<double> starts_;  // By a group's number, the pixel at which it begins.
};

}  // namespace

double heat_map_side(const Partition& partition) {
  constexpr double kWidestSide = 1000;
  const double usual = HeatMapStyle{}.side;
  const int groups = partition.groups();
  if (groups * 9 <= usual || groups * 7 > kWidestSide) return usual;
  return std::min(9.0 * groups, kWidestSide);
}

Svg heat_map(const Matrix& values, const Partition& partition, const HeatMapStyle& style) {
  return HeatMapDrawing(partition, style).draw(values);
}

}  // namespace blockggm::report
