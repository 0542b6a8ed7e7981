#include "io/table/records.hpp"

#include <filesystem>

#include "io/table/hdf5_records.hpp"
#include "io/table/text/text_records.hpp"

namespace blockggm {

std::unique_ptr<RecordSource> open_records(const std::string& source, const TableOptions& options,
                                           CellContent content) {
  std::error_code error;
  std::size_t colon = std::filesystem::exists(source, error) ? source.npos : source.find(':');
  for (; colon != source.npos; colon = source.find(':', colon + 1)) {
    const std::string file = source.substr(0, colon);
    if (!std::filesystem::is_regular_file(file, error)) continue;
    const std::string path = source.substr(colon + 1);
    return std::make_unique<Hdf5Records>(file, path.starts_with('/') ? path : "/" + path, options);
  }
  return std::make_unique<TextRecords>(source, options, content);
}

}  // namespace blockggm
