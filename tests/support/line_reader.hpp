// The syntax that the case files and the Horn files share: one Prolog fact on each line.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <string_view>

#include "support/model.hpp"

namespace model {

// Numbers names in the order of their first appearance.
using Names = std::map<std::string_view, std::size_t>;

// Reads the parts of one line. A syntax error is a std::runtime_error that names the place.
class LineReader {
 public:
  LineReader(std::string_view line, std::string place) : line_(line), place_(std::move(place)) {}

  System system(Names& names);
  Form sum(Names& names);
  std::string_view word();
  template <class ReadElement>
  void list(ReadElement read_element) {
    expect("[");
    if (accept("]")) return;
    do read_element();
    while (accept(","));
    expect("]");
  }

  // Returns the next character that is no blank.
  unsigned char peek();
  bool accept(std::string_view text);
  void expect(std::string_view text);
  [[noreturn]] void fail(const std::string& wanted) const;

 private:
  Row row(Names& names);
  mpq_class number();
  unsigned char current() const;

  std::string_view line_;
  std::string place_;
  std::size_t position_ = 0;
};

// Calls `read` for each line of the file that is not blank, a comment or a directive.
void for_each_fact(const std::string& path, const std::function<void(LineReader)>& read);

}  // namespace model
