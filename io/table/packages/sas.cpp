#include "io/table/packages/sas.hpp"

#include <algorithm>

#include "core/table/unicode.hpp"

namespace blockggm {
namespace {

constexpr std::int64_t kTransportRecord = 80;
constexpr std::int64_t kLibraryHeader = 3 * kTransportRecord;

/// A data set is a header and pages. A page lists its subheaders, which describe the table or are
/// compressed rows, and may go on with plain rows and a bit for each that is deleted.
class SasPages {
 public:
  explicit SasPages(FileView& file) : file_(file), page_(file.bytes(0, 256)) {
    word_ = number(32, 1) == 0x33 ? 8 : 4;
    is_little_endian_ = number(37, 1) == 1;
    const std::int64_t sizes = number(35, 1) == 0x33 ? 200 : 196;
    start_ = number(sizes, 4);
    page_bytes_ = number(sizes + 4, 4);
  }

  std::optional<std::set<std::int64_t>> find_deleted() {
    constexpr std::int64_t kLargestPage = 1 << 24;
    for (; page_bytes_ >= 256 && page_bytes_ <= kLargestPage && start_ < file_.size() &&
           declared_ != 0;
         start_ += page_bytes_) {
      page_ = file_.bytes(start_, page_bytes_);
      read_page();
    }
    if (declared_ <= 0) return std::set<std::int64_t>();
    return std::ssize(deleted_) == declared_ ? std::optional(deleted_) : std::nullopt;
  }

 private:
  /// Of the present page: 0 beyond its end, and never so large that a sum of a few overflows.
  std::int64_t number(std::int64_t offset, std::int64_t size) const {
    if (offset + size > std::ssize(page_)) return 0;
    std::uint64_t value = 0;
    for (std::int64_t k = 0; k < size; ++k)
      value = value << 8U |
              static_cast<unsigned char>(page_[offset + (is_little_endian_ ? size - 1 - k : k)]);
    return static_cast<std::int64_t>(std::min(value, std::uint64_t{1} << 40U));
  }

  void read_page() {
    constexpr std::int64_t kHasDeleted = 0x80;
    constexpr std::int64_t kHasPlainRows = 0x300;
    constexpr std::int64_t kIsIndex = 0x9000;
    const std::int64_t type = number(4 * word_, 2);
    const std::int64_t subheaders = number(4 * word_ + 4, 2);
    if ((type & kIsIndex) != 0) return;
    std::int64_t position = 4 * word_ + 8;
    for (std::int64_t k = 0; k < subheaders && position < page_bytes_; ++k, position += 3 * word_)
      read_subheader(position);
    if ((type & kHasPlainRows) == 0) return;
    const std::int64_t rows = std::max<std::int64_t>(number(4 * word_ + 2, 2) - subheaders, 0);
    const std::int64_t marks = position + position % 8 + rows * row_bytes_ + number(3 * word_, 4);
    for (std::int64_t row = 0; row < rows && (type & kHasDeleted) != 0; ++row) {
      if ((number(marks + row / 8, 1) & (0x80 >> row % 8)) != 0) deleted_.insert(rows_ + row);
    }
    rows_ += rows;
  }

  void read_subheader(std::int64_t pointer) {
    constexpr char kCompressedRow = 4;
    constexpr char kDeletedRow = 5;
    const std::int64_t offset = number(pointer, word_);
    const std::int64_t length = number(pointer + word_, word_);
    const std::int64_t form = number(pointer + 2 * word_, 1);
    const bool has_sizes =
        number(offset, 4) == 0xF7F7F7F7 || number(offset + word_ - 4, 4) == 0xF7F7F7F7;
    if (declared_ < 0 && has_sizes) {
      row_bytes_ = number(offset + 5 * word_, word_);
      declared_ = number(offset + 7 * word_, word_);
    } else if (form == kDeletedRow && length > 0) {
      deleted_.insert(rows_++);
      // A row that would not shrink is stored as it is.
      file_.replace(start_ + pointer + 2 * word_, length == row_bytes_ ? '\0' : kCompressedRow);
    } else if (form == kCompressedRow
                   ? length > 0
                   : form == 0 && length == row_bytes_ && is_row(pointer, offset)) {
      ++rows_;
    }
  }

  /// Descriptions start with a signature, most of whose bits are set.
  bool is_row(std::int64_t pointer, std::int64_t offset) const {
    const auto is_signature = [&](std::int64_t start) {
      return number(start, 4) >= 0xFFFFFBFE || number(start, 4) == 0xF6F6F6F6;
    };
    return number(pointer + 2 * word_ + 1, 1) == 1 && !is_signature(offset);
  }

  FileView& file_;
  std::string page_;
  std::int64_t word_ = 4;
  bool is_little_endian_ = true;
  std::int64_t start_ = 0;  // Of the present page.
  std::int64_t page_bytes_ = 0;
  std::int64_t row_bytes_ = 0;
  std::int64_t declared_ = -1;
  std::int64_t rows_ = 0;
  std::set<std::int64_t> deleted_;
};

}  // namespace

std::optional<std::set<std::int64_t>> deleted_observations(FileView& file) {
  return SasPages(file).find_deleted();
}

bool TransportMember::is_whole(FileView& file, std::int64_t row_bytes) const {
  if (end % kTransportRecord != 0 || first_row == 0 || row_bytes == 0) return false;
  const std::int64_t rest = (end - first_row) % row_bytes;
  return rest < kTransportRecord &&
         file.bytes(file.size() - rest, rest).find_first_not_of(std::string(" \0", 2)) ==
             std::string::npos;
}

void TransportMember::single_out(FileView& file) const {
  file.narrow(kLibraryHeader, begin, end);
}

std::vector<TransportMember> transport_members(FileView& file) {
  std::vector<TransportMember> members;
  for (std::int64_t offset = kLibraryHeader; offset < file.size(); offset += kTransportRecord) {
    const std::string record = file.bytes(offset, kTransportRecord);
    if (record.starts_with("HEADER RECORD*******MEMB")) {
      const bool has_long_names = record.find("MEMBV8") != record.npos;
      const std::string name =
          file.bytes(offset + 2 * kTransportRecord + 8, has_long_names ? 32 : 8);
      if (!members.empty()) members.back().end = offset;
      members.push_back({std::string(trimmed(name)), offset, 0, file.size()});
    } else if (record.starts_with("HEADER RECORD*******OBS") && !members.empty()) {
      members.back().first_row = offset + kTransportRecord;
    }
  }
  return members;
}

}  // namespace blockggm
