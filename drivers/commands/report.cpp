#include "io/report/report.hpp"

#include <fmt/format.h>

#include <iostream>

#include "drivers/commands/commands.hpp"
#include "drivers/commands/view_options.hpp"
#include "drivers/saved/snapshot.hpp"
#include "io/checkpoint/durable.hpp"

namespace blockggm {
namespace {

void check_report_path(const std::filesystem::path& output, bool force) {
  const std::filesystem::path folder = std::filesystem::absolute(output).parent_path();
  if (!std::filesystem::is_directory(folder)) {
    throw Refusal("bad-file",
                  fmt::format("cannot write {}: there is no such folder", output.string()));
  }
  if (!std::filesystem::exists(output)) return;
  if (!std::filesystem::is_regular_file(output) || hdf5::File::recognises(output)) {
    throw Refusal("bad-file", output.string() + " exists and is not a report",
                  "choose another name");
  }
  if (!force) throw Refusal("bad-file", output.string() + " exists", "`force` replaces it");
}

}  // namespace

int report_command(Options& options) {
  ViewOptions shown;
  std::filesystem::path output;
  bool force = false;
  options.section("Output")
      .required("output,o", output, "FILE", "The HTML page, which needs no other file")
      .flag("force", force, "Replace an existing page");
  shown.add_to(options);
  options.epilogue("Example: blockggm report fit.h5 -o fit.html");
  options.parse();
  const ResultView view = shown.view();
  check_report_path(output, force);

  const ResultSnapshot snapshot(shown.result);
  std::string title = shown.result.filename().string();
  if (!view.fit.empty()) title += ", " + view.fit;
  const std::string html = report_html(ResultFile(snapshot.path()), view, title);
  const std::vector<std::uint8_t> bytes(html.begin(), html.end());
  NewFile file(output);
  file.append(bytes);
  file.commit(Durability::kCached);
  std::cerr << "Wrote " << output.string() << '\n';
  return kExitDone;
}

}  // namespace blockggm
