#pragma once

#include "core/analysis/covariates/columns.hpp"
#include "core/analysis/panel/spec.hpp"
#include "core/analysis/values/row_places.hpp"

namespace blockggm {

/// A row among people and time.
struct Moment {
  int row = 0;  ///< Its number in the table, from 0.
  int subject = 0;
  bool follows = false;  ///< Whether it is the next step after the moment before it.
  double clock = 0;      ///< The days, or else the time, since its subject's first row.
};

struct Timeline {
  std::vector<Moment> moments;        ///< By subject, day and time.
  std::vector<std::string> subjects;  ///< One without a name, if there is no such key.
};

/// What is known of a table's rows, besides their keys.
struct TableRows {
  const std::string& source;
  const RowPlaces& naming;
  const RowPlaces::Places& places;
  const std::vector<bool>& is_empty;
  bool drops_incomplete = false;
  bool uses_steps = false;  ///< Whether it matters which row follows which.
};

/// Orders the rows that are not empty by `keys`, which are the columns of PanelSpec::keys(). Rows
/// without a time stay in the table's order. A row follows another of the same subject and day
/// unless an empty row lies between them, or more than one and a half of the usual steps, or either
/// shares its time with another. Throws Refusal if keys are missing, unreadable or mostly repeated.
Timeline make_timeline(const PanelSpec& spec, const CovariateColumns& keys, const TableRows& table,
                       Findings& findings);

}  // namespace blockggm
