#include "io/table/packages/file_view.hpp"

#include <readstat.h>

#include <algorithm>
#include <cerrno>
#include <cstring>

#include "core/base/finding.hpp"

namespace blockggm {

FileView::FileView(const std::string& path)
    : file_(path, std::ios::binary | std::ios::ate), end_(file_.tellg()) {
  if (!file_) throw Refusal("bad-file", "cannot open " + path + ": " + std::strerror(errno));
}

std::string FileView::bytes(std::int64_t offset, std::int64_t size) {
  if (offset < 0 || offset >= this->size()) return "";
  if (offset < head_ && offset + size > head_)
    return bytes(offset, head_ - offset) + bytes(head_, offset + size - head_);
  std::string content(std::min(size, this->size() - offset), '\0');
  const std::int64_t start = offset < head_ ? offset : offset + gap_;
  file_.clear();
  if (start != after_last_read_) file_.seekg(start);
  content.resize(file_.read(content.data(), std::ssize(content)).gcount());
  after_last_read_ = start + std::ssize(content);
  for (auto byte = replaced_.lower_bound(offset);
       byte != replaced_.end() && byte->first < offset + std::ssize(content); ++byte)
    content[byte->first - offset] = byte->second;
  return content;
}

void FileView::narrow(std::int64_t head, std::int64_t begin, std::int64_t end) {
  head_ = head;
  gap_ = begin - head;
  end_ = end;
}

void FileView::show_to(readstat_parser_t* parser) {
  readstat_set_io_ctx(parser, this);
  readstat_set_open_handler(parser, [](const char*, void*) { return 0; });
  readstat_set_close_handler(parser, [](void*) { return 0; });
  readstat_set_update_handler(
      parser, [](long, readstat_progress_handler, void*, void*) { return READSTAT_OK; });
  readstat_set_seek_handler(
      parser,
      [](readstat_off_t offset, readstat_io_flags_t whence, void* context) -> readstat_off_t {
        auto& self = *static_cast<FileView*>(context);
        const std::int64_t base = whence == READSTAT_SEEK_SET   ? 0
                                  : whence == READSTAT_SEEK_CUR ? self.position_
                                                                : self.size();
        return offset < -base || offset > self.size() - base ? -1 : self.position_ = base + offset;
      });
  readstat_set_read_handler(parser, [](void* buffer, std::size_t size, void* context) -> ssize_t {
    auto& self = *static_cast<FileView*>(context);
    const std::string content = self.bytes(
        self.position_, static_cast<std::int64_t>(std::min<std::size_t>(size, self.size())));
    content.copy(static_cast<char*>(buffer), content.size());
    self.position_ += std::ssize(content);
    if (!content.empty() && content.size() < size) self.remnant_ = std::ssize(content);
    return std::ssize(content);
  });
}

}  // namespace blockggm
