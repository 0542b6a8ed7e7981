#include "io/report/figures/heat_map.hpp"

#include <fmt/format.h>

#include <cmath>

#include "io/export/text.hpp"

namespace blockggm::report {
namespace {

constexpr int kMostCells = 300;
constexpr int kMostOutlinedGroups = 50;
constexpr double kGroupStrip = 5;

class HeatMapDrawing {
 public:
  HeatMapDrawing(const Partition& partition, const HeatMapStyle& style)
      : partition_(partition),
        style_(style),
        margin_(Svg::label_width(partition.group_names()) + 20),
        svg_(margin_ + style.side + 8,
             margin_ + style.side + (style.scale.labels.empty() ? 46 : 8)) {
    for (int group = 0; group < partition.groups(); ++group) {
      starts_.push_back(margin_ + style.side * count(order_) / partition.variables());
      order_.insert(order_.end(), partition.members(group).begin(), partition.members(group).end());
    }
    starts_.push_back(margin_ + style.side);
  }

  Svg draw(const Matrix& values) {
    draw_cells(pooled_cells(values));
    draw_groups();
    if (style_.block_text && partition_.groups() <= kMostOutlinedGroups) annotate_blocks(values);
    draw_key();
    return svg_;
  }

 private:
  double span(int group) const { return starts_[group + 1] - starts_[group]; }

  double block_value(const Matrix& values, int row, int column) const {
    return values(partition_.members(row).front(), partition_.members(column).back());
  }
  bool in_loop(int variable) const {
    return style_.block_text && partition_.members(partition_.group_of(variable)).size() > 1;
  }
  double diagonal_value(const Matrix& values, int variable) const {
    const int group = partition_.group_of(variable);
    return in_loop(variable) ? block_value(values, group, group) : 0;
  }

  Matrix pooled_cells(const Matrix& values) const {
    const int p = count(order_);
    const int cells = std::min(p, kMostCells);
    Matrix pooled = Matrix::Zero(cells, cells);
    for (int j = 0; j < p; ++j) {
      for (int i = 0; i < p; ++i) {
        double& cell = pooled(i * cells / p, j * cells / p);
        const double value =
            i == j ? diagonal_value(values, order_[i]) : values(order_[i], order_[j]);
        if (std::abs(value) > std::abs(cell)) cell = value;
      }
    }
    return pooled;
  }

  /// One path for each colour, of runs of equal cells, keeps a large map small.
  void draw_cells(const Matrix& cells) {
    const ColourScale& scale = style_.scale;
    const int size = static_cast<int>(cells.rows());
    std::vector<std::string> paths(scale.colours.size());
    std::string diagonal;
    for (int i = 0; i < size; ++i) {
      if (size == count(order_) && !in_loop(order_[i]))
        diagonal += fmt::format("M{0} {0}h1v1h-1z", i);
      for (int j = 0, end = 0; j < size; j = end) {
        const int level = scale.level(cells(i, j));
        while (end < size && scale.level(cells(i, end)) == level) ++end;
        paths[level] += fmt::format("M{} {}h{}v1h-{}z", j, i, end - j, end - j);
      }
    }
    paths[scale.level(0)] = fmt::format("M0 0h{0}v{0}h-{0}z", size);
    const std::string placing = fmt::format(
        R"svg( shape-rendering="crispEdges" transform="translate({0:.1f} {0:.1f}) scale({1:.6g})")svg",
        margin_, style_.side / size);
    svg_.path(std::exchange(paths[scale.level(0)], ""),
              fill(scale.colours[scale.level(0)]) + placing);
    for (int level = 0; level < count(paths); ++level) {
      svg_.path(paths[level], fill(scale.colours[level]) + placing);
    }
    svg_.path(diagonal, fill("#d9dde3") + placing);
  }

  void draw_groups() {
    const double strip = margin_ - kGroupStrip - 3;
    const double end = starts_.back();
    double last_label = 0;
    for (int group = 0; group < partition_.groups(); ++group) {
      const double start = starts_[group];
      if (partition_.groups() < partition_.variables()) {
        svg_.rect({strip, start}, {kGroupStrip, span(group)}, fill(category_colour(group)));
        svg_.rect({start, strip}, {span(group), kGroupStrip}, fill(category_colour(group)));
      }
      if (group > 0 && partition_.groups() <= kMostOutlinedGroups) {
        svg_.line({{strip, start}, {end, start}}, stroke("#fff"));
        svg_.line({{start, strip}, {start, end}}, stroke("#fff"));
      }
      const double middle = start + span(group) / 2;
      if (middle - last_label < Svg::kFontSize) continue;
      last_label = middle;
      svg_.label({strip - 5, middle}, partition_.group_names()[group], Anchor::kEnd);
      svg_.label({middle, strip - 5}, partition_.group_names()[group], Anchor::kStart, -90);
    }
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
    const Point corner{margin_ + (style_.side - width) / 2, starts_.back() + 14};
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
  double margin_;
  Svg svg_;
  std::vector<int> order_;      // The variables, group by group.
  std::vector<double> starts_;  // The pixel at which each group begins, and then the end.
};

}  // namespace

Svg heat_map(const Matrix& values, const Partition& partition, const HeatMapStyle& style) {
  return HeatMapDrawing(partition, style).draw(values);
}

}  // namespace blockggm::report
