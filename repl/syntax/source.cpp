#include "syntax/source.hpp"

#include <algorithm>
#include <array>
#include <cstdio>
#include <system_error>

#include "syntax/unicode.hpp"
#include "term/poll.hpp"

namespace repl {

Source::Source(std::string name, std::string text, std::size_t first_line)
    : name_(std::move(name)), text_(std::move(text)), first_line_(first_line) {
  for (auto end = text_.find('\n'); end != text_.npos; end = text_.find('\n', end + 1)) {
    line_starts_.push_back(end + 1);
  }
}

std::shared_ptr<const Source> Source::from_file(const std::string& path) {
  const auto close = [](std::FILE* open) { std::fclose(open); };
  const std::unique_ptr<std::FILE, decltype(close)> file(std::fopen(path.c_str(), "rb"));
  if (!file) throw std::system_error(errno, std::generic_category());
  return from_stream(path, file.get());
}

std::shared_ptr<const Source> Source::from_stream(const std::string& name, std::FILE* file) {
  std::string bytes;
  std::array<char, 1 << 14> chunk{};
  while (const std::size_t size = std::fread(chunk.data(), 1, chunk.size(), file)) {
    bytes.append(chunk.data(), size);
    poll();
  }
  if (std::ferror(file)) throw std::system_error(errno, std::generic_category());
  return std::make_shared<const Source>(name, decode(bytes));
}

std::size_t Source::line_index(std::size_t offset) const {
  const auto next = std::upper_bound(line_starts_.begin(), line_starts_.end(), offset);
  return static_cast<std::size_t>(next - line_starts_.begin()) - 1;
}

std::string Source::locate(std::size_t offset) const {
  const std::size_t start = line_starts_[line_index(offset)];
  const std::size_t column =
      count_characters(std::string_view(text_).substr(start, offset - start));
  return name_ + ':' + std::to_string(line_of(offset)) + ':' + std::to_string(column + 1);
}

std::string Source::excerpt(std::size_t offset) const {
  constexpr std::size_t reach = 100;  // bytes on either side of the caret
  const std::string_view text = text_;
  const std::size_t start = line_starts_[line_index(offset)];
  const std::size_t end = std::min(text.find('\n', offset), text.size());
  const auto whole_character = [&](std::size_t position) {
    while (position < end && (text[position] & 0xC0) == 0x80) ++position;
    return position;
  };
  const std::size_t from =
      std::min(offset, whole_character(offset - std::min(offset - start, reach)));
  const std::size_t to = whole_character(std::min(end, offset + reach));

  std::string line = from > start ? "    ..." : "    ";
  line += text.substr(from, offset - from);
  const std::string caret = std::string(count_characters(line), ' ') + "^\n";
  line += text.substr(offset, to - offset);
  std::ranges::replace_if(line, [](unsigned char c) { return c < ' ' || c == 0x7F; }, ' ');
  return line + (to < end ? "...\n" : "\n") + caret;
}

}  // namespace repl
