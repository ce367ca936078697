#include "matrix.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <memory>

#include "../reading.hpp"

namespace clpq::detail {
namespace {

// The options of cdd and lrs that ask for something other than the whole conversion. The rest only
// steer the search or add to the log.
constexpr std::array answer_options{
    "bound",         "eliminate",    "estimates",   "extract",        "facet_listing",
    "find_interior", "lponly",       "maxcobases",  "maxdepth",       "maximize",
    "maxoutput",     "mindepth",     "minimize",    "nonnegative",    "preprojection",
    "project",       "redund",       "redund_list", "restart",        "strict_inequality",
    "testlin",       "tope_listing", "truncate",    "vertex_listing", "volume",
    "voronoi"};
// These ask for a list beside the conversion.
constexpr std::array listing_options{"adjacency", "incidence", "input_adjacency",
                                     "input_incidence"};

class MatrixParser {
 public:
  MatrixParser(std::string_view text, std::string_view name, const Control& control)
      : words_(text), name_(name), monitor_(control, Phase::expanding) {}

  FileMatrix parse() {
    std::optional<std::size_t> end_line;
    while (!end_line) {
      matrix_ = {};
      lines_.clear();
      mentions_.clear();
      read_preamble();
      read_header();
      end_line = read_numbers();
    }
    check_layout(*end_line);
    read_options();
    mark_linear_rows();
    check_weights();
    return std::move(matrix_);
  }

 private:
  /// A line of the file that has numbers of the matrix, and how many.
  struct Line {
    std::size_t number;
    std::size_t count;
  };
  /// A row that `linearity` names, counting from 1, and the line on which it does.
  struct Mention {
    std::size_t row;
    std::size_t line;
  };

  [[noreturn]] void fail(std::size_t line, const std::string& cause) const {
    throw BadFile(name_, line, cause);
  }

  // An option's numbers may go on over further lines.
  void read_option(const FileWord& word) {
    FileMatrix::Option& option = matrix_.options.emplace_back();
    option.name = word;
    while (words_.peek().is_numeric()) option.arguments.push_back(words_.take());
  }

  static bool asks_for_more(const FileWord& word) {
    return FileMatrix::Option{word, {}}.is_listing();
  }
  static bool changes_answer(const FileWord& word) {
    return std::ranges::any_of(answer_options, [&](const char* each) { return word.is(each); });
  }
  static bool is_linearity(const FileWord& word) {
    return word.is("linearity") || word.is("equality") || word.is("partial_enum");
  }

  std::size_t read_count(const std::string& wanted) { return count_in(words_.take(), wanted); }

  [[nodiscard]] std::size_t count_in(const FileWord& word, const std::string& wanted) const {
    const char* const start = std::to_address(word.text.begin());
    const char* const end = start + word.text.size();
    std::size_t count = 0;
    const auto [stop, error] = std::from_chars(start, end, count);
    if (error == std::errc::result_out_of_range) fail(word.line, word.quoted() + " is too large");
    if (error != std::errc() || stop != end)
      fail(word.line, "expected " + wanted + ", found " + word.quoted());
    return count;
  }

  // The format that a word before `begin` suggests, or nothing.
  static std::string_view foreign_format(const FileWord& word) {
    if (!word.is_first) return {};
    if (word.is("amb_space")) return "Normaliz";
    if (word.text == "DIM" || word.text.starts_with("DIM=")) return "PORTA";
    for (const char* const section :
         {"Names:", "Vertices:", "Inequalities:", "Equations:", "Rays:"}) {
      if (word.is(section)) return "PANDA";
    }
    return {};
  }

  [[noreturn]] void fail_without_begin(std::string_view foreign) const {
    std::string cause = "the file has no 'begin' line";
    if (!foreign.empty())
      cause += "; it seems to be a file of " + std::string(foreign) +
               ", and clpq reads those of cdd and lrs";
    fail(words_.peek().line, cause);
  }

  // A title is free text, and may have the keywords among its words. So a keyword counts only if
  // what follows it fits, and a representation on a line of its own overrides one in a sentence.
  void read_preamble() {
    bool is_stated = false;
    std::optional<FileWord> nonnegative;
    std::string_view foreign;
    while (true) {
      monitor_.step();
      if (words_.at_end()) fail_without_begin(foreign);
      const FileWord word = words_.take();
      if (foreign.empty()) foreign = foreign_format(word);
      const bool is_alone = word.is_first && words_.at_line_end();
      const bool has_number = !words_.at_line_end() && words_.peek().is_numeric();
      if (word.is("begin")) {
        if (is_alone || words_.peek().is_numeric() || words_.peek().is_stars()) break;
      } else if (word.is("H-representation") || word.is("V-representation")) {
        if (is_stated && !is_alone) continue;
        is_stated = is_alone;
        matrix_.representation =
            word.is("H-representation") ? Representation::constraints : Representation::generators;
      } else if (is_linearity(word) && words_.peek().is_numeric()) {
        read_linearity(word);
      } else if (word.is("nonnegative")) {
        nonnegative = word;  // lrs heeds it anywhere, even in a title.
      } else if (word.is("hull") && (is_alone || (!is_stated && word.is_first))) {
        matrix_.representation = Representation::generators;
      } else if ((word.is_first && is_linearity(word)) ||
                 (changes_answer(word) && (is_alone || (word.is_first && has_number))) ||
                 (asks_for_more(word) && is_alone)) {
        read_option(word);
      }
    }
    matrix_.is_nonnegative = nonnegative && matrix_.representation == Representation::constraints;
    if (nonnegative && !matrix_.is_nonnegative) matrix_.options.push_back({*nonnegative, {}});
  }

  void read_linearity(const FileWord& keyword) {
    const std::size_t count = read_count("the number of rows that " + keyword.quoted() + " lists");
    std::size_t listed = 0;
    for (; words_.peek().is_numeric() && (listed < count || !words_.at_line_end()); ++listed) {
      FileWord word = words_.take();
      // cddlib also accepts commas between the rows.
      for (std::size_t comma = 0; (comma = word.text.find(',')) < word.text.size() - 1; ++listed) {
        mentions_.push_back(
            {count_in({word.text.substr(0, comma), word.line}, "the number of a row"),
             keyword.line});
        word.text.remove_prefix(comma + 1);
      }
      if (word.text.ends_with(',')) word.text.remove_suffix(1);
      mentions_.push_back({count_in(word, "the number of a row"), keyword.line});
    }
    if (listed == count) return;
    fail(keyword.line, keyword.quoted() + " announces " + counted(count, "row") + ", but lists " +
                           std::to_string(listed));
  }

  void read_header() {
    header_line_ = words_.peek().line;
    if (words_.peek().is_stars()) {
      words_.take();
    } else {
      claimed_rows_ = read_count("the number of rows");
    }
    columns_ = read_count("the number of columns");
    if (columns_ == 0) fail(header_line_, "the number of columns is 0, and must be at least 1");
    if (columns_ > UINT32_MAX) fail(header_line_, "the number of columns exceeds 2^32 - 1");
    matrix_.dimension = columns_ - 1;
    const FileWord type = words_.take();
    if (type.is("integer") || type.is("rational") || type.is("real")) return;
    fail(header_line_,
         "expected integer, rational or real after the two counts, found " + type.quoted());
  }

  // With options such as printcobasis, lrs writes such lines among the rows.
  [[nodiscard]] bool is_lrs_remark(const FileWord& word) const {
    return !claimed_rows_ && word.is_first &&
           (word.text.starts_with("V#") || word.text.starts_with("F#") || word.is("slack"));
  }

  // Reads up to `end`, and returns the line of that. Rows are in free format, so they are cut by
  // count alone. Returns nothing if lrs starts again, as it does when its numbers overflow.
  std::optional<std::size_t> read_numbers() {
    std::vector<FileMatrix::Row>& rows = matrix_.rows;
    while (true) {
      monitor_.step();
      if (const FileWord& next = words_.peek();
          !claimed_rows_ && next.is_first &&
          (next.is("H-representation") || next.is("V-representation") || next.is("begin")))
        return std::nullopt;
      const FileWord word = words_.take();
      if (word.is("end")) return word.line;
      if (is_lrs_remark(word)) {
        words_.skip_line();
        continue;
      }
      const bool is_between_rows = rows.empty() || rows.back().numbers.size() == columns_;
      const bool may_end = is_between_rows && rows.size() >= claimed_rows_.value_or(0);
      if (word.text.empty()) fail(word.line, "'end' is missing after the rows");
      if (may_end && word.is_first && !word.is_numeric())
        fail(word.line, "expected a number or 'end', found " + word.quoted());
      if (is_between_rows) rows.emplace_back().line = word.line;
      rows.back().numbers.push_back(number_(word));
      if (lines_.empty() || lines_.back().number != word.line) lines_.push_back({word.line, 0});
      ++lines_.back().count;
    }
  }

  // Free format allows any line breaks if the total is right. But the total proves nothing where
  // the header has no count, and a short row can hide behind a long one where each has a line.
  void check_layout(std::size_t end_line) const {
    const std::vector<FileMatrix::Row>& rows = matrix_.rows;
    const bool is_whole = rows.empty() || rows.back().numbers.size() == columns_;
    const bool has_a_line_each =
        lines_.size() == rows.size() && std::ranges::count(lines_, columns_, &Line::count) > 0;
    if (is_whole && claimed_rows_ == rows.size() && !has_a_line_each) return;
    check_row_lengths();
    if (claimed_rows_.value_or(rows.size()) == rows.size()) return;
    fail(header_line_, "the header announces " + counted(*claimed_rows_, "row") +
                           ", but 'end' on line " + std::to_string(end_line) + " comes after " +
                           std::to_string(rows.size()));
  }

  // Reports the first row that does not end where a line does.
  void check_row_lengths() const {
    std::size_t row = 1;
    Line open{0, 0};  // The start of the row that the lines so far leave unfinished.
    const auto report = [&] {
      fail(open.number, "row " + std::to_string(row) + " has " + counted(open.count, "number") +
                            ", but the header announces " + counted(columns_, "column"));
    };
    for (const Line& line : lines_) {
      if (open.count == 0) open.number = line.number;
      if (open.count != 0 && open.count + line.count > columns_) report();
      open.count += line.count;
      if (open.count % columns_ == 0) row += std::exchange(open.count, 0) / columns_;
      if (open.count > columns_) report();
    }
    if (open.count != 0) report();
  }

  void read_options() {
    for (; !words_.at_end(); words_.skip_line()) {
      monitor_.step();
      const FileWord word = words_.take();
      if (word.is("begin")) {
        matrix_.second_matrix = word.line;
        return;
      }
      if (is_linearity(word) && words_.peek().is_numeric()) {
        // What follows a representation line belongs to a second matrix.
        if (!has_second_preamble_) read_linearity(word);
      } else if (word.is("H-representation") || word.is("V-representation")) {
        has_second_preamble_ = has_second_preamble_ || words_.at_line_end();
      } else if (word.is("hull")) {
        if (!has_second_preamble_) matrix_.representation = Representation::generators;
      } else if (changes_answer(word) || asks_for_more(word) || is_linearity(word)) {
        read_option(word);
      }
    }
  }

  void mark_linear_rows() {
    // For an empty polyhedron, lrs may announce lines that it then does not write.
    if (!claimed_rows_ && matrix_.rows.empty()) return;
    for (const auto [row, line] : mentions_) {
      if (row == 0 || row > matrix_.rows.size()) {
        fail(line, "the linearity names row " + std::to_string(row) + ", but the matrix has " +
                       counted(matrix_.rows.size(), "row") + ", counted from 1");
      }
      matrix_.rows[row - 1].is_linear = true;
    }
  }

  void check_weights() const {
    for (const FileMatrix::Row& row : matrix_.rows) {
      if (matrix_.representation == Representation::generators && row.numbers[0].sign() < 0)
        fail(row.line,
             "a generator starts with a negative number; a vertex starts with 1, and a ray with 0");
    }
  }

  FileWords words_;
  std::string_view name_;
  Monitor monitor_;
  NumberReader number_{name_, monitor_};
  FileMatrix matrix_;
  std::size_t header_line_ = 0;
  std::optional<std::size_t> claimed_rows_;
  std::size_t columns_ = 0;
  std::vector<Line> lines_;
  std::vector<Mention> mentions_;
  bool has_second_preamble_ = false;
};

}  // namespace

bool FileMatrix::Option::is_listing() const {
  return std::ranges::any_of(listing_options, [&](const char* each) { return name.is(each); });
}

FileMatrix parse_matrix(std::string_view text, std::string_view name, const Control& control) {
  return MatrixParser(text, name, control).parse();
}

}  // namespace clpq::detail
