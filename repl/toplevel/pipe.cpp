#include <algorithm>
#include <array>
#include <cerrno>

#include <unistd.h>

#include "syntax/unicode.hpp"
#include "toplevel/console.hpp"

namespace repl {
namespace {

/// Each answer is complete before more is read, so another program can hold a conversation.
/// A line with only a semicolon then asks for the next one.
class Pipe : public Console {
 public:
  explicit Pipe(Session& session) : session_(session) {}

  std::optional<std::string> read_line(const char*) override {
    const std::string_view line = peek();
    if (line.empty()) return std::nullopt;
    std::string text = decode(line);
    if (!text.ends_with('\n')) text += '\n';
    start_ += line.size();
    ++lines_read_;
    return text;
  }

  void remember(const std::string&) override {}

  bool end_answer(bool, bool queries_follow) override {
    session_.machine.output.write(".\n");
    if (queries_follow) return false;
    const std::string_view line = peek();
    const std::size_t first = line.find_first_not_of(" \t");
    if (first == line.npos || line[first] != ';' ||
        line.find_first_not_of(" \t\r\n", first + 1) != line.npos)
      return false;
    return read_line("").has_value();
  }

  Source source_of(std::string query) const override {
    const auto lines = static_cast<std::size_t>(std::ranges::count(query, '\n'));
    return {"stdin", std::move(query), lines_read_ + 1 - std::min(lines, lines_read_)};
  }

 private:
  /// The next line as it is in the input; empty at the end.
  std::string_view peek() {
    std::size_t end = buffer_.find('\n', start_);
    if (end == buffer_.npos) buffer_.erase(0, std::exchange(start_, 0));
    while (end == buffer_.npos && !at_end_) {
      const std::size_t searched = buffer_.size();
      fill();
      if (lines_read_ == 0 && is_wide(buffer_)) {
        while (!at_end_) fill();
        buffer_ = decode(buffer_);
        return peek();
      }
      end = buffer_.find('\n', searched);
    }
    return std::string_view(buffer_).substr(start_, end == buffer_.npos ? end : end + 1 - start_);
  }

  void fill() {
    const Watchdog::Pause pause(session_.watchdog);
    std::array<char, 1 << 16> chunk;
    const ssize_t size = read(STDIN_FILENO, chunk.data(), chunk.size());
    at_end_ = size == 0 || (size < 0 && errno != EINTR);
    if (size > 0) buffer_.append(chunk.data(), static_cast<std::size_t>(size));
    if (buffer_.size() > session_.machine.heap.limit()) session_.machine.heap.overflow();
  }

  Session& session_;
  std::string buffer_;
  std::size_t start_ = 0;
  std::size_t lines_read_ = 0;
  bool at_end_ = false;
};

}  // namespace

std::unique_ptr<Console> open_pipe(Session& session) { return std::make_unique<Pipe>(session); }

}  // namespace repl
