#include "drivers/input/covariates.hpp"

#include <fmt/format.h>

#include <filesystem>

#include "io/table/covariates.hpp"

namespace blockggm {

CovariateOptions CovariateOptions::resolved() const {
  if (!categorical.empty() && !is_given()) throw InputError("--categorical goes with --covariates");
  std::error_code ignored;
  const bool names_file = file.empty() && names.size() == 1 &&
                          names.front().find_first_of("./") != std::string::npos &&
                          std::filesystem::exists(names.front(), ignored);
  return names_file ? CovariateOptions{{}, names.front(), categorical} : *this;
}

std::function<CovariateColumns()> covariate_source(const CovariateOptions& options,
                                                   const TableOptions& table, TableReader& reader,
                                                   Remarks& remarks) {
  if (!options.is_given()) return {};
  TableOptions own = table.companion();
  own.covariates = options.names;
  own.missing = table.missing;
  if (!options.file.empty()) {
    if (!(reader.is_transposed() ? reader.has_header() : reader.has_row_names())) {
      throw InputError(fmt::format(
          "the rows of {} are matched by name, but the observations of {} have none; give {}",
          options.file, reader.name(),
          reader.is_transposed() ? "--header" : "--row-names or --label-column"));
    }
    if (!reader.is_transposed()) reader.keep_row_names();
  }
  return [options, own, &reader, &remarks] {
    CovariateColumns columns =
        options.file.empty()
            ? reader.covariates()
            : read_covariates(options.file, own,
                              reader.is_transposed() ? reader.columns() : reader.row_names(),
                              remarks);
    mark_categorical(columns, options.categorical);
    return columns;
  };
}

}  // namespace blockggm
