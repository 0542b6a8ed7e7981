#include "tests/support/files.hpp"

#include <cctype>
#include <cstdlib>
#include <fstream>
#include <sstream>
#include <stdexcept>
#include <vector>

namespace blockggm::test {

std::filesystem::path fixture(const std::string& name) {
  return std::filesystem::path(BLOCKGGM_FIXTURE_DIR) / name;
}

std::optional<std::filesystem::path> external_data(const std::string& name) {
  auto path = std::filesystem::path(BLOCKGGM_DATA_DIR) / name;
  if (!std::filesystem::exists(path)) return std::nullopt;
  return path;
}

Matrix read_plain_csv(const std::filesystem::path& path) {
  std::ifstream file(path);
  std::vector<double> cells;
  int rows = 0;
  for (std::string line; std::getline(file, line);) {
    if (line.empty() || (std::isalpha(line.front()) != 0 && !line.starts_with("NA,"))) continue;
    std::istringstream fields(line);
    for (std::string field; std::getline(fields, field, ',');)
      cells.push_back(field == "NA" ? std::nan("") : std::stod(field));
    ++rows;
  }
  if (rows == 0) throw std::runtime_error("no numbers in " + path.string());
  return Eigen::Map<Matrix>(cells.data(), static_cast<int>(cells.size()) / rows, rows).transpose();
}

ScratchFolder::ScratchFolder() {
  std::string pattern = std::filesystem::temp_directory_path() / "blockggm-test-XXXXXX";
  if (mkdtemp(pattern.data()) == nullptr) throw std::runtime_error("cannot create " + pattern);
  path_ = pattern;
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

std::filesystem::path ScratchFolder::write(const std::string& name,
                                           const std::string& content) const {
  std::ofstream(path_ / name, std::ios::binary) << content;
  return path_ / name;
}

}  // namespace blockggm::test
