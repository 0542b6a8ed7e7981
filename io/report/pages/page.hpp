#pragma once

#include <string>
#include <vector>

#include "core/posterior/verdict.hpp"
#include "io/export/text.hpp"
#include "io/report/figures/svg.hpp"

namespace blockggm::report {

/// An HTML page, built from the top down. It escapes all the text that it is given.
class Page {
 public:
  /// A figure's share of the page's width. Figures flow side by side until a row is full.
  enum class Width { kThird, kHalf, kFull };

  explicit Page(std::string title) : title_(std::move(title)) {}

  /// A heading, with a link in the page's contents.
  void section(const std::string& title);
  /// Puts `name` before the titles of the sections that follow.
  void begin_part(const std::string& name) { part_ = name.empty() ? "" : name + ": "; }
  void subsection(const std::string& title);
  void paragraph(const std::string& text);
  void notice(const std::string& text);
  /// Notes as paragraphs, and the others as notices.
  void findings(const Findings& findings);
  void verdict(const Verdict& verdict);
  void figure(const std::string& title, const std::string& caption, const Svg& svg,
              Width width = Width::kHalf);
  void table(const TextTable& table);

  std::string html() const;

 private:
  std::string title_;
  std::string part_;
  std::vector<std::string> sections_;
  std::string body_;
};

}  // namespace blockggm::report
