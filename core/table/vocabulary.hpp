#pragma once

#include <string>
#include <string_view>
#include <vector>

// What people call the parts of their tables.

namespace blockggm {

/// Whether a row or column of this name sums up the others. A state can be SD, and a gene MAX.
enum class SummaryName { kNo, kPerhaps, kSurely };
SummaryName summary_name(std::string_view name);

/// The first run of letters, in lower case: "wavelength" for "Wavelength (nm)".
std::string first_word_of(std::string_view name);

/// Names that only an identifier has: id, patient_id, SampleID, and what pandas and readr call the
/// index of a table that was saved with one.
bool is_identifier_name(std::string_view name);
/// Whether columns of this name, such as "id" or "sample", usually label the rows.
bool is_label_name(std::string_view name);

/// "gene_id", "Probe", "#OTU ID": the heading of a column that names variables.
bool is_feature_heading(std::string_view name);
/// "Start", "Length", "taxonomy": what genomic tables say of each variable, beside its values.
bool is_annotation_heading(std::string_view name);

/// "Wavelength (nm)", "cm-1", "m/z": the heading of a spectrum's grid.
bool is_spectral_heading(std::string_view name);
/// Those, and the likes of "time".
bool is_grid_heading(std::string_view name);

/// "Don't know", "8. Refused", "Keine Angabe": the label of a code that is no point of a scale.
bool means_no_answer(std::string_view label);

/// A pattern, such as "LFQ intensity *", for each kind of measure that many of these columns of
/// samples are named after. There are two or more, or else none.
std::vector<std::string> measures_among(const std::vector<std::string>& columns);

/// A clause that tells why a table's rows seem to be its variables, or else nothing. `heading`
/// stands above the names of the `rows`, of which the first few are enough.
std::string sign_of_variables_in_rows(std::string_view heading,
                                      const std::vector<std::string>& columns,
                                      const std::vector<std::string>& rows);

}  // namespace blockggm
