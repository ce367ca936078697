#include "support/line_reader.hpp"

#include <cctype>
#include <fstream>
#include <stdexcept>

namespace model {

System LineReader::system(Names& names) {
  System rows;
  list([&] { rows.push_back(row(names)); });
  return rows;
}

Row LineReader::row(Names& names) {
  const Form left = sum(names);
  if (accept("=<")) return {left - sum(names), Sign::nonpositive};
  if (accept(">=")) return {sum(names) - left, Sign::nonpositive};
  if (accept("<")) return {left - sum(names), Sign::negative};
  if (accept(">")) return {sum(names) - left, Sign::negative};
  if (accept("=\\=")) return {left - sum(names), Sign::nonzero};
  if (accept("=")) return {left - sum(names), Sign::zero};
  fail("=, =\\=, =<, >=, < or >");
}

Form LineReader::sum(Names& names) {
  Form form;
  do {
    accept("+");
    mpq_class factor = accept("-") ? -1 : 1;
    if (std::isdigit(peek()) != 0) {
      factor *= number();
      if (!accept("*")) {
        form.constant += factor;
        continue;
      }
    }
    if (std::isupper(peek()) == 0 && peek() != '_') fail("a variable or a number");
    form.add_term(names.try_emplace(word(), names.size()).first->second, factor);
  } while (peek() == '+' || peek() == '-');
  return form;
}

mpq_class LineReader::number() {
  std::string text(word());
  if (const std::size_t bar = text.find('r'); bar != std::string::npos) text[bar] = '/';
  mpq_class value;
  if (value.set_str(text, 10) != 0 || value.get_den() == 0) fail("a rational such as 1r3");
  value.canonicalize();
  return value;
}

std::string_view LineReader::word() {
  peek();
  const std::size_t start = position_;
  while (std::isalnum(current()) != 0 || current() == '_') ++position_;
  if (position_ == start) fail("a name");
  return line_.substr(start, position_ - start);
}

unsigned char LineReader::current() const {
  return position_ < line_.size() ? static_cast<unsigned char>(line_[position_]) : '\0';
}

unsigned char LineReader::peek() {
  while (std::isspace(current()) != 0) ++position_;
  return current();
}

bool LineReader::accept(std::string_view text) {
  peek();
  if (!line_.substr(position_).starts_with(text)) return false;
  position_ += text.size();
  return true;
}

void LineReader::expect(std::string_view text) {
  if (!accept(text)) fail('"' + std::string(text) + '"');
}

void LineReader::fail(const std::string& wanted) const {
  throw std::runtime_error(place_ + ':' + std::to_string(position_ + 1) + ": expected " + wanted);
}

void for_each_fact(const std::string& path, const std::function<void(LineReader)>& read) {
  std::ifstream input(path);
  if (!input) throw std::runtime_error(path + ": cannot be read");
  std::string line;
  for (int number = 1; std::getline(input, line); ++number) {
    LineReader reader(line, path + ':' + std::to_string(number));
    if (reader.peek() != '\0' && !reader.accept("%") && !reader.accept(":-"))
      read(std::move(reader));
  }
}

}  // namespace model
