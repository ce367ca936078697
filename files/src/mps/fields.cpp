#include "fields.hpp"

#include <algorithm>
#include <array>

namespace clpq::detail {
namespace {

// Control-Z ends a file from DOS.
constexpr std::string_view blanks = " \t\v\f\x1A";

std::string_view trimmed(std::string_view text) noexcept {
  text.remove_prefix(std::min(text.find_first_not_of(blanks), text.size()));
  return text.substr(0, text.find_last_not_of(blanks) + 1);
}

}  // namespace

MpsLines::MpsLines(std::string_view text) noexcept : unread_(text) {
  if (unread_.starts_with("\xEF\xBB\xBF")) unread_.remove_prefix(3);
}

bool MpsLines::advance() {
  for (words_.clear(); words_.empty() && !unread_.empty();) {
    const auto* const end =
        std::ranges::find_if(unread_, [](char c) { return c == '\n' || c == '\r'; });
    line_ = {unread_.begin(), end};
    unread_.remove_prefix(line_.size());
    unread_.remove_prefix(unread_.starts_with("\r\n") ? 2
                                                      : std::min<std::size_t>(unread_.size(), 1));
    ++number_;
    if (line_.starts_with('*')) continue;
    for (std::string_view left = trimmed(line_); !left.empty();) {
      const std::string_view word = left.substr(0, left.find_first_of(blanks));
      words_.push_back({word, number_, words_.empty()});
      left = trimmed(left.substr(word.size()));
    }
  }
  return !words_.empty();
}

std::string_view MpsLines::rest(std::size_t skipped) const noexcept {
  return skipped < words_.size() ? trimmed({words_[skipped].text.begin(), line_.end()}) : "";
}

// From column 73 on, a punched card had its sequence number. A name that starts with $ begins a
// comment.
std::optional<std::vector<FileWord>> MpsLines::fixed_fields() const {
  static constexpr std::array<std::array<std::size_t, 2>, 7> places{
      {{1, 3}, {4, 12}, {14, 22}, {24, 36}, {39, 47}, {49, 61}, {72, 72}}};
  const auto part = [&](std::size_t from, std::size_t to) {
    return trimmed(line_.substr(std::min(from, line_.size()), to - from));
  };
  std::vector<FileWord> fields;
  std::size_t end = 0;
  for (const auto [from, to] : places) {
    if (!part(end, from).empty()) return std::nullopt;
    if ((fields.size() == 2 || fields.size() == 4) && part(from, to).starts_with('$')) break;
    fields.push_back({part(from, end = to), number_});
  }
  fields.resize(6, {{}, number_});
  return fields;
}

}  // namespace clpq::detail
