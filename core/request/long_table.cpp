#include "core/request/long_table.hpp"

#include <set>
#include <unordered_map>

#include "core/analysis/panel/dates.hpp"
#include "core/base/numbers.hpp"
#include "core/request/frame_table.hpp"

namespace blockggm {
namespace {

/// Labels in the order in which they first appear.
struct SeenLabels {
  int number_of(const std::string& label) {
    const auto [entry, is_new] = numbers.try_emplace(label, count(labels));
    if (is_new) labels.push_back(label);
    return entry->second;
  }

  std::vector<std::string> labels;
  std::unordered_map<std::string, int> numbers;
};

std::optional<double> signed_number(std::string_view label) {
  const bool is_negative = label.starts_with('-');
  const auto size = unsigned_number<double>(label.substr(is_negative ? 1 : 0));
  return size && is_negative ? -*size : size;
}

/// The place of each label once they are in order, if they are all numbers or all dates, and if
/// those can be ordered in only one way.
std::vector<int> places_in_time(const std::vector<std::string>& labels) {
  std::vector<std::vector<double>> readings = readings_as_dates(labels);
  std::vector<double> numbers;
  for (const std::string& label : labels) {
    if (const auto number = signed_number(label)) numbers.push_back(*number);
  }
  if (numbers.size() == labels.size()) readings = {numbers};
  std::set<std::vector<int>> orders;
  for (const std::vector<double>& times : readings) {
    std::vector<int> order = counting(count(labels));
    std::ranges::stable_sort(order, {}, [&](int k) { return times[k]; });
    orders.insert(order);
  }
  std::vector<int> places = counting(count(labels));
  for (int place = 0; place < count(labels) && orders.size() == 1; ++place)
    places[orders.begin()->at(place)] = place;
  return places;
}

class LabelledPlaces final : public RowPlaces {
 public:
  explicit LabelledPlaces(std::vector<std::string> labels) : labels_(std::move(labels)) {}

  std::string name(const Places& places) const override {
    std::vector<std::string> names;
    for (const std::int64_t place : places) names.push_back(labels_.at(place - 1));
    return (places.size() == 1 ? "observation " : "observations ") + listed_in_quotes(names);
  }

 private:
  std::vector<std::string> labels_;
};

/// The cells of a long table, in their rows and columns.
struct WideCells {
  struct Entry {
    int observation;
    int variable;
    double value;
    std::int64_t place;
  };

  WideCells(DataTable& table, const Request& request, Findings& findings) : wide_request(request) {
    if (request.either("transpose") == true)
      throw Refusal("bad-setting", "", "`long` and `transpose` cannot be given together");
    // These have had their effect on the long table.
    for (const char* name : {"long", "na", "levels", "covariates", "subject", "day", "time"})
      wide_request.erase(name);
    wide_request.set("no-transpose", Value::flag(true));
    SeenLabels observations;
    SeenLabels variables;
    table.read_long(request["long"], [&](const std::string& observation,
                                         const std::string& variable, double value,
                                         std::int64_t place) {
      if (observation.empty() || variable.empty()) {
        throw Refusal("bad-row",
                      fmt::format("{}, {}: it does not say which {} its value belongs to",
                                  table.name(), table.places()->name({place}),
                                  observation.empty() ? "observation" : "variable"),
                      table.places()->removal({place}));
      }
      entries.push_back(
          {observations.number_of(observation), variables.number_of(variable), value, place});
      if (observations.labels.size() * variables.labels.size() > kMaxCellsInMemory) {
        throw Refusal(
            "too-large",
            table.name() + " would have over 200 million cells, with a column for each variable",
            "check the order of the names in `long`");
      }
    });
    const std::vector<int> places = places_in_time(observations.labels);
    for (Entry& entry : entries) entry.observation = places[entry.observation];
    cells = Matrix::Constant(count(places), count(variables.labels), NAN);
    frame = DataFrame::of(cells.data(), cells.rows(), cells.cols(), false);
    frame.column_names = std::move(variables.labels);
    frame.row_names.resize(places.size());
    for (int k = 0; k < count(places); ++k) frame.row_names[places[k]] = observations.labels[k];
    fill(table);
    const std::int64_t absent = cells.size() - count(entries);
    findings.push_back(
        note("long-table",
             fmt::format("{}: read as a long table of {} and {}{}", table.name(),
                         counted(cells.rows(), "observation"), counted(cells.cols(), "variable"),
                         absent == 0 ? ""
                                     : ", with a missing cell for " + counted(absent, "pair") +
                                           " that it has no row for")));
  }

  void fill(const DataTable& table) {
    std::vector<bool> is_filled(cells.size());
    for (const Entry& entry : entries) {
      const std::int64_t cell = entry.observation + entry.variable * cells.rows();
      if (is_filled[cell]) {
        throw Refusal("repeated-name",
                      fmt::format("{}, {}: {} has a second value of {}", table.name(),
                                  table.places()->name({entry.place}),
                                  in_quotes(frame.row_names[entry.observation]),
                                  in_quotes(frame.column_names[entry.variable])),
                      "the first name in `long` must be that of a column that tells the "
                      "observations apart; average any replicates first");
      }
      is_filled[cell] = true;
      cells(cell) = entry.value;
    }
  }

  Request wide_request;
  std::vector<Entry> entries;
  Matrix cells;
  DataFrame frame;
};

class WidenedTable final : private WideCells, public FrameTable {
 public:
  WidenedTable(DataTable& table, const Request& request, Findings& findings)
      : WideCells(table, request, findings),
        FrameTable(frame, wide_request, table.name()),
        long_(&table) {
    most_variables = table.most_variables;
    most_cells = table.most_cells;
  }

  std::shared_ptr<const RowPlaces> places() const override {
    return std::make_shared<LabelledPlaces>(frame.row_names);
  }
  CovariateColumns covariates() override { return by_observation(long_->covariates()); }
  CovariateColumns keys() override { return by_observation(long_->keys()); }
  GroupListing groups(const Argument& given, const std::vector<std::string>& /*splines*/) override {
    return long_->groups(given, frame.column_names);
  }
  LabelledMatrix matrix(const Argument& given) override { return long_->matrix(given); }

 private:
  CovariateColumns by_observation(CovariateColumns columns) const {
    for (CovariateColumn& column : columns) column.cells = by_observation(column);
    return columns;
  }

  std::vector<CovariateColumn::Cell> by_observation(const CovariateColumn& column) const {
    const auto refuse = [&](const std::string& fault) {
      throw Refusal("bad-covariate", "the covariate " + in_quotes(column.name) + fault, "",
                    {column.name});
    };
    if (column.cells.size() != entries.size())
      refuse(
          " needs a value for each row of the long table, or the observations' labels as its row "
          "names");
    std::vector<CovariateColumn::Cell> own(frame.rows);
    for (int k = 0; k < count(entries); ++k) {
      CovariateColumn::Cell& cell = own[entries[k].observation];
      if (column.is_missing(k)) continue;
      if (cell.index() != 0 && cell != column.cells[k])
        refuse(" has several values for " + in_quotes(frame.row_names[entries[k].observation]));
      cell = column.cells[k];
    }
    return own;
  }

  DataTable* long_;
};

}  // namespace

std::shared_ptr<DataTable> widened(DataTable& table, const Request& request, Findings& findings) {
  return std::make_shared<WidenedTable>(table, request, findings);
}

}  // namespace blockggm
