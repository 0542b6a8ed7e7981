#include <fmt/format.h>
#include <readstat.h>

#include <algorithm>
#include <cstring>
#include <exception>
#include <limits>

#include "core/base/matrix.hpp"
#include "core/table/limits.hpp"
#include "core/table/unicode.hpp"
#include "io/table/formats.hpp"
#include "io/table/names.hpp"
#include "io/table/packages/dates.hpp"
#include "io/table/packages/sas.hpp"
#include "io/table/packages/value_labels.hpp"
#include "io/table/spool.hpp"
#include "io/table/text/date.hpp"

namespace blockggm {
namespace {

constexpr const char* kCutCase = "its last case is incomplete, so it is cut short";

auto parse_function_of(BinaryFormat format) {
  if (format == BinaryFormat::kSpss) return readstat_parse_sav;
  if (format == BinaryFormat::kSpssPortable) return readstat_parse_por;
  if (format == BinaryFormat::kStata) return readstat_parse_dta;
  return format == BinaryFormat::kSas ? readstat_parse_sas7bdat : readstat_parse_xport;
}

/// ReadStat hands over the whole file in one call, so its cells wait in a spool, each ended by NUL.
class PackageRecords final : public RecordSource {
 public:
  PackageRecords(const std::string& path, BinaryFormat format, const TableOptions& options)
      : RecordSource(path, "row", options), format_(format), file_(path), spool_(path) {
    if (options_.tentative || !options_.decimal) options_.decimal = '.';
    most_bytes_ = std::min(kMaxFileBytes, (1 << 24) + kMaxPackingRatio * file_.size());
    if (format == BinaryFormat::kSas) find_deleted();
    const std::optional<TransportMember> member =
        format == BinaryFormat::kSasTransport ? std::optional(choose_member()) : std::nullopt;
    parse();
    if (member && !member->is_whole(file_, row_bytes_)) fail("damaged-file", kCutCase);
    spool_.rewind();
    options_.header = true;
    options_.delimiter = '\t';
    options_.tentative = false;
  }

  bool read(TableRecord& record) override {
    if (row_ < 0) {
      record = {++row_, names_, 0};
      return !names_.empty();
    }
    for (std::size_t size = 0; spool_.read(&size, sizeof size);) {
      line_.resize(size);
      spool_.read(line_.data(), size);
      if (++row_ <= options_.skip) continue;
      record.line = row_;
      record.fields.resize(names_.size());
      const char* cell = line_.c_str();
      for (std::string& field : record.fields) cell += (field = cell).size() + 1;
      non_answers_.look_at(record);
      return true;
    }
    return false;
  }

  std::string format() const override { return format_title(format_); }
  void report(Findings& findings) const override {
    if (options_.sheet.empty() && members_.size() > 1)
      findings.push_back(other_parts(members_, 0, "member", name_));
    if (!deleted_.empty())
      findings.push_back(note(
          "skipped-lines", name_ + ": skipped " + counted(count(deleted_), "deleted observation")));
    if (declared_ > 0) {
      findings.push_back(
          note("declared-missing",
               fmt::format("{}: {} a code that the file declares as missing", name_,
                           counted(declared_, "cell") + (declared_ == 1 ? " has" : " have"))));
    }
    if (weight_.empty()) return;
    findings.push_back(
        doubt("ignored-weights",
              fmt::format("{}: its cases are weighted by {}, but each counts once here", name_,
                          in_quotes(weight_)),
              "`drop` leaves that column out", {weight_}));
  }

  void review(const ColumnPlan& plan, const std::vector<CellParser>& parsers,
              Findings& findings) const override {
    non_answers_.review(name_, plan, parsers, findings);
  }

 private:
  void find_deleted() {
    auto deleted = deleted_observations(file_);
    if (!deleted)
      fail("damaged-file", "it has deleted observations, and they cannot be told from the others",
           "copy it in SAS with a DATA step, which leaves them out");
    deleted_ = *std::move(deleted);
  }

  TransportMember choose_member() {
    const std::vector<TransportMember> all = transport_members(file_);
    if (all.empty()) fail("damaged-file", "it has no member; it may be cut short or damaged");
    for (const TransportMember& member : all) members_.push_back(member.name);
    const TransportMember& chosen =
        all[options_.sheet.empty() ? 0 : choose_part(members_, options_.sheet, "member", name_)];
    chosen.single_out(file_);
    return chosen;
  }

  /// No exception may pass through ReadStat.
  template <class Action>
  static int handle(void* context, Action action) {
    auto& self = *static_cast<PackageRecords*>(context);
    try {
      action(self);
      return READSTAT_HANDLER_OK;
    } catch (...) {
      self.failure_ = std::current_exception();
      return READSTAT_HANDLER_ABORT;
    }
  }

  void parse() {
    const std::unique_ptr<readstat_parser_t, void (*)(readstat_parser_t*)> parser(
        readstat_parser_init(), readstat_parser_free);
    readstat_set_variable_handler(parser.get(), [](int, readstat_variable_t* variable,
                                                   const char* labels, void* context) {
      return handle(context, [&](PackageRecords& self) { self.add_variable(variable, labels); });
    });
    readstat_set_value_label_handler(parser.get(), [](const char* set, readstat_value_t value,
                                                      const char* label, void* context) {
      return handle(context, [&](PackageRecords& self) {
        if (set == nullptr || label == nullptr ||
            readstat_value_type_class(value) == READSTAT_TYPE_CLASS_STRING)
          return;
        self.non_answers_.add_label(self.set_name(set), self.spelt(value), label);
      });
    });
    readstat_set_metadata_handler(parser.get(), [](readstat_metadata_t* facts, void* context) {
      return handle(context, [&](PackageRecords& self) {
        if (self.format_ == BinaryFormat::kSpss && facts->row_count < 0)
          self.uncounted_ = facts->compression;
        self.version_ = facts->file_format_version;
      });
    });
    // Without a limit, it reads no case of a file that does not say how many it has.
    if (format_ == BinaryFormat::kSpss)
      readstat_set_row_limit(parser.get(), std::numeric_limits<int>::max());
    file_.show_to(parser.get());
    readstat_set_fweight_handler(parser.get(), [](readstat_variable_t* variable, void* context) {
      return handle(context, [&](PackageRecords& self) { self.weight_ = variable->name; });
    });
    readstat_set_value_handler(parser.get(), [](int, readstat_variable_t* variable,
                                                readstat_value_t value, void* context) {
      return handle(context, [&](PackageRecords& self) { self.add_value(variable, value); });
    });
    if (!options_.encoding.empty() && !options_.tentative) {
      readstat_set_file_character_encoding(parser.get(), options_.encoding.c_str());
    }
    const readstat_error_t error = parse_function_of(format_)(parser.get(), name_.c_str(), this);
    if (failure_) std::rethrow_exception(failure_);
    const bool is_cut = (uncounted_ == READSTAT_COMPRESS_NONE && file_.remnant() > 0) ||
                        (uncounted_ == READSTAT_COMPRESS_ROWS && file_.remnant() % 8 != 0);
    if (error == READSTAT_OK && (column_ > 0 || is_cut)) fail("damaged-file", kCutCase);
    if (error == READSTAT_OK) return;
    const std::string cause = readstat_error_message(error);
    if (error == READSTAT_ERROR_UNSUPPORTED_CHARSET ||
        (error >= READSTAT_ERROR_CONVERT && error <= READSTAT_ERROR_CONVERT_LONG_STRING)) {
      fail("bad-encoding", cause, "give its encoding with `encoding`");
    }
    fail("damaged-file", cause + "; it may be cut short or damaged");
  }

  /// ReadStat hands over Stata's names of sets of labels as they lie in the file, where a damaged
  /// one has no end.
  std::string set_name(const char* name) const {
    if (format_ != BinaryFormat::kStata) return name;
    const std::size_t room = version_ < 110 ? 9 : version_ < 118 ? 33 : 129;
    return {name, strnlen(name, room - 1)};
  }

  void add_variable(const readstat_variable_t* variable, const char* labels) {
    if (names_.size() == kMaxColumns || bytes_ > 0)
      fail("too-large", "it has more columns than the limit, or several tables");
    names_.emplace_back(trimmed(variable->name));
    dates_.push_back(date_scale(format_, variable->format));
    non_answers_.add_variable(labels == nullptr ? "" : set_name(labels));
    row_bytes_ += static_cast<std::int64_t>(variable->storage_width);
  }

  /// With the decimal mark of the numbers that the file holds as text.
  std::string spelt(readstat_value_t number) const {
    std::string text = fmt::to_string(readstat_double_value(number));
    if (options_.decimal == ',') std::ranges::replace(text, '.', ',');
    return text;
  }

  void add_value(readstat_variable_t* variable, readstat_value_t value) {
    if (variable == nullptr || variable->index != column_ || column_ >= count(names_)) {
      fail("damaged-file", "its cells are out of order, so it is damaged");
    }
    if (readstat_value_is_missing(value, variable) != 0) {
      if (readstat_value_is_system_missing(value) == 0 ||
          readstat_value_is_tagged_missing(value) != 0)
        ++declared_;
      cell_ = "NA";
    } else if (readstat_value_type_class(value) == READSTAT_TYPE_CLASS_STRING) {
      const char* text = readstat_string_value(value);
      cell_ = trimmed(text == nullptr ? "" : text);
    } else if (const std::optional<DateScale>& date = dates_[column_]) {
      cell_ = date->spell(readstat_double_value(value));
    } else {
      cell_ = spelt(value);
    }
    line_.append(cell_).push_back('\0');
    bytes_ += cell_.size() + 1;
    if (bytes_ > most_bytes_ || line_.size() > kMaxLineBytes) {
      fail("too-large",
           fmt::format("it unpacks beyond the limit of {} times its size, or of 16 MiB a case",
                       kMaxPackingRatio));
    }
    if (++column_ < count(names_)) return;
    const std::size_t size = line_.size();
    if (!deleted_.contains(stored_rows_++)) {
      spool_.write(&size, sizeof size);
      spool_.write(line_.data(), size);
    }
    line_.clear();
    column_ = 0;
  }

  [[noreturn]] void fail(const char* code, const std::string& cause,
                         const char* remedy = "") const {
    throw Refusal(code, name_ + ": cannot read this " + format() + ": " + cause, remedy);
  }

  BinaryFormat format_;
  FileView file_;
  Spool spool_;
  std::vector<std::string> members_;
  std::set<std::int64_t> deleted_;
  std::int64_t version_ = 0;
  std::int64_t stored_rows_ = 0;
  std::int64_t row_bytes_ = 0;
  std::optional<readstat_compress_t>
      uncounted_;  // How the cases are packed, if they are not counted.
  NonAnswers non_answers_;
  std::vector<std::string> names_;
  std::vector<std::optional<DateScale>> dates_;
  std::string weight_;
  std::exception_ptr failure_;
  std::string cell_;
  std::string line_;
  int column_ = 0;
  std::int64_t row_ = -1;
  std::int64_t declared_ = 0;
  std::uintmax_t bytes_ = 0;
  std::uintmax_t most_bytes_ = 0;
};

}  // namespace

std::unique_ptr<RecordSource> open_package_file(const std::string& path, BinaryFormat format,
                                                const TableOptions& options) {
  return std::make_unique<PackageRecords>(path, format, options);
}

}  // namespace blockggm
