#include "io/report/pages/page.hpp"

#include <fmt/format.h>

#include <array>

#include "io/report/pages/assets.hpp"
#include "io/report/pages/diagram_script.hpp"

namespace blockggm::report {
namespace {

std::string tagged(const char* tag, const std::string& text, const std::string& attributes = "") {
  return fmt::format("<{0}{1}>{2}</{0}>", tag, attributes, escape_markup(text));
}

std::string html_row(const char* tag, const std::vector<std::string>& cells, int label_columns) {
  std::string row = "<tr>";
  for (int i = 0; i < count(cells); ++i) {
    row += tagged(tag, cells[i], i < label_columns ? "" : R"( class="number")");
  }
  return row + "</tr>\n";
}

}  // namespace

void Page::section(const std::string& title) {
  sections_.push_back(part_ + title);
  body_ +=
      tagged("h2", sections_.back(), fmt::format(R"( id="section-{}")", sections_.size())) + '\n';
}

void Page::subsection(const std::string& title) {
  body_ += tagged("h3", title) + '\n';
}

void Page::paragraph(const std::string& text) {
  body_ += tagged("p", text) + '\n';
}

void Page::notice(const std::string& text) {
  body_ += R"(<aside class="warning">)" + tagged("strong", text) + "</aside>\n";
}

void Page::findings(const Findings& findings) {
  for (const Finding& finding : findings) {
    const std::string sentence = finding_sentence(finding);
    finding.level == Finding::Level::kNote ? paragraph(sentence) : notice(sentence);
  }
}

void Page::verdict(const Verdict& verdict) {
  const bool is_in_doubt = !verdict.doubts.empty();
  body_ += fmt::format(R"(<aside class="{}"><strong>{}{}.</strong>)",
                       verdict.converged && !is_in_doubt ? "passed" : "warning",
                       verdict.converged ? "Converged" : "Not converged",
                       !is_in_doubt        ? ""
                       : verdict.converged ? ", but in doubt"
                                           : ", and in doubt");
  // Many findings are folded away, so that they do not bury the doubts and the advice.
  constexpr int kMostOpenFindings = 3;
  const int open = count(verdict.findings) > kMostOpenFindings ? 1 : count(verdict.findings);
  for (int i = 0; i < open; ++i) body_ += ' ' + escape_markup(verdict.findings[i]);
  for (const Finding& finding : verdict.doubts) body_ += ' ' + escape_markup(finding.text);
  body_ += ' ' + escape_markup(verdict.advice);
  if (const int folded = count(verdict.findings) - open; folded > 0) {
    body_ += "<details>" + tagged("summary", counted(folded, "more finding")) + "<ul>";
    for (int i = open; i < count(verdict.findings); ++i) body_ += tagged("li", verdict.findings[i]);
    body_ += "</ul></details>";
  }
  body_ += "</aside>\n";
}

void Page::figure(const std::string& title, const std::string& caption, const Svg& svg,
                  Width width) {
  constexpr std::array kClasses = {"third", "half", "full"};
  body_ += fmt::format(
      "<figure class=\"{}\"><figcaption><button hidden>Save SVG</button>{}{}</figcaption>\n{}"
      "</figure>\n",
      kClasses.at(static_cast<int>(width)), tagged("strong", title), tagged("span", caption),
      svg.element(title));
}

void Page::table(const TextTable& table) {
  body_ += "<div class=\"table\"><table><thead>" +
           html_row("th", table.header, table.label_columns) + "</thead><tbody>\n";
  for (const auto& row : table.rows) body_ += html_row("td", row, table.label_columns);
  body_ += "</tbody></table></div>\n";
}

std::string Page::html() const {
  std::string links;
  for (int i = 0; i < count(sections_); ++i) {
    links += tagged("a", sections_[i], fmt::format(R"( href="#section-{}")", i + 1));
  }
  return fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{0} – blockggm</title>
<style>{1}</style>
</head>
<body>
<header><h1><small>blockggm</small> {0}</h1><nav>{2}</nav></header>
<main>
{3}</main>
<script>{4}{5}</script>
</body>
</html>
)",
                     escape_markup(title_), kPageStyle, links, body_, kPageScript, kDiagramScript);
}

}  // namespace blockggm::report
