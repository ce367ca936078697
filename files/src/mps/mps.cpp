// A file does not say whether it is in free or in fixed format. Most fixed files are valid free
// ones too. One with blanks in its names is not, since its lines then have the wrong number of
// words, or name rows that do not exist. So the reader tries the free format first, and then the
// fixed one.

#include <algorithm>
#include <array>
#include <unordered_map>

#include <clpq/mps.hpp>

#include "../reading.hpp"
#include "fields.hpp"
#include "parts.hpp"

namespace clpq {
namespace detail {
namespace {

enum class Section : std::uint8_t {
  name,
  objsense,
  objname,
  rows,
  columns,
  rhs,
  ranges,
  bounds,
  endata
};
constexpr std::array section_names{"NAME", "OBJSENSE", "OBJNAME", "ROWS",  "COLUMNS",
                                   "RHS",  "RANGES",   "BOUNDS",  "ENDATA"};
constexpr std::array unsupported_sections{
    "QUADOBJ",  "QMATRIX",  "QSECTION", "QCMATRIX", "CSECTION", "SOS",    "SETS",      "INDICATORS",
    "LAZYCONS", "USERCUTS", "GENCONS",  "PWLOBJ",   "PWLNAM",   "PWLCON", "SCENARIOS", "BRANCH"};

bool is_among(const FileWord& word, std::span<const char* const> names) {
  return std::ranges::any_of(names, [&](const char* each) { return word.is(each); });
}

// A number, or an infinity with its sign.
struct Extended {
  Rational value;
  int infinity = 0;
};

// The six fields of a line of data, as the fixed format has them.
struct Fields {
  FileWord kind;
  FileWord name;
  std::array<std::pair<FileWord, FileWord>, 2> pairs;
};

class MpsParser {
 public:
  MpsParser(std::string_view text, std::string_view name, bool is_fixed, const Control& control)
      : lines_(text), name_(name), is_fixed_(is_fixed), monitor_(control, Phase::expanding) {}

  MpsModel parse() {
    while (section_ != Section::endata) {
      monitor_.step();
      if (!lines_.advance())
        fail(section_ < Section::rows ? "the file has no ROWS section"
                                      : "the file ends before ENDATA");
      if (!read_header()) read_data();
    }
    // CPLEX reads quadratic terms that come after the end.
    if (lines_.advance() &&
        (lines_.words()[0].is("NAME") || is_among(lines_.words()[0], unsupported_sections)))
      fail("the file goes on after ENDATA, with " + lines_.words()[0].quoted());
    finish();
    return std::move(model_);
  }

 private:
  struct FileRow {
    std::string_view name;
    char kind;
    std::vector<Term> terms{};
    std::optional<Extended> side{};
    std::optional<Extended> range{};
  };
  struct Column {
    bool is_integer;
    std::size_t line;
    Extended lower{};
    Extended upper{0, 1};
    bool has_bound = false;
    bool has_lower = false;
    std::size_t upper_line = 0;
  };

  [[noreturn]] void fail(const std::string& cause) const {
    throw BadFile(name_, std::max<std::size_t>(lines_.number(), 1), cause);
  }
  void note(std::size_t line, const std::string& text) {
    model_.notes.push_back(located(name_, line, text));
  }

  // In free format, data need not be indented.
  bool read_header() {
    const std::vector<FileWord>& words = lines_.words();
    const FileWord& first = words[0];
    if (lines_.is_indented() && (section_ || !is_among(first, section_names))) return false;
    if (is_among(first, unsupported_sections) && words.size() <= 2)
      fail("the section " + first.quoted() +
           " is not supported; clpq reads linear and mixed-integer programs");
    const auto* const found =
        std::ranges::find_if(section_names, [&](const char* each) { return first.is(each); });
    const auto section = static_cast<Section>(found - section_names.begin());
    const bool is_before_rows = section_ < Section::rows;
    if (found == section_names.end()) {
      if (words.size() == 1 && section_ != Section::objsense && section_ != Section::objname)
        fail("unknown section " + first.quoted());
      return false;
    }
    if (words.size() > 1 && !is_before_rows &&
        !(words.size() == 2 && (section == Section::objsense || section == Section::objname)))
      return false;
    if (std::exchange(has_seen_.at(static_cast<std::size_t>(section)), true))
      fail("the section " + first.quoted() + " comes twice");
    if (section > Section::rows && !has_seen_[static_cast<std::size_t>(Section::rows)])
      fail("the section ROWS must come before " + first.quoted());
    section_ = section;
    set_.reset();
    if (section == Section::name) model_.name = lines_.rest(1);
    if (words.size() > 1 && (section == Section::objsense || section == Section::objname))
      read_objective(1);
    return true;
  }

  void read_objective(std::size_t skipped) {
    const FileWord word{lines_.rest(skipped), lines_.number()};
    if (section_ == Section::objname) return void(objective_name_ = word);
    model_.maximizes = is_among(word, std::array{"MAX", "MAXIMIZE", "MAXIMISE"});
    if (!model_.maximizes && !is_among(word, std::array{"MIN", "MINIMIZE", "MINIMISE"}))
      fail("expected MAX or MIN, found " + word.quoted());
  }

  void read_data() {
    if (section_ <= Section::name)
      fail("expected a section such as NAME or ROWS, found " + lines_.words()[0].quoted());
    if (section_ < Section::rows) return read_objective(0);
    if (section_ == Section::columns && read_marker()) return;
    const Fields fields = is_fixed_ ? fixed_fields() : free_fields();
    if (section_ == Section::rows) return add_row(fields);
    if (section_ != Section::bounds && !fields.kind.text.empty())
      fail("expected a name from column 5 on, found " + fields.kind.quoted() + " before it");
    if (section_ == Section::columns) return add_entries(fields);
    if (!is_in_first_set(fields.name)) return;
    section_ == Section::bounds ? add_bound(fields) : add_sides(fields);
  }

  [[nodiscard]] Fields fixed_fields() const {
    const auto fields = lines_.fixed_fields();
    if (!fields) fail("the line fits neither the free format nor the columns of the fixed one");
    const std::vector<FileWord>& all = *fields;
    return {all[0], all[1], {{{all[2], all[3]}, {all[4], all[5]}}}};
  }

  static bool takes_value(const FileWord& kind) {
    return !is_among(kind, std::array{"FR", "MI", "PL", "BV"});
  }

  // The name of a set of right-hand sides, ranges or bounds may be left out.
  [[nodiscard]] Fields free_fields() const {
    std::vector<FileWord> words = lines_.words();
    const std::size_t count = words.size();
    const auto require = [&](bool is_right, const std::string& wanted) {
      if (!is_right) fail("expected " + wanted + ", found " + counted(count, "word"));
    };
    const FileWord blank{{}, lines_.number()};
    if (section_ == Section::rows) {
      require(count == 2, "the kind of a row and its name");
    } else if (section_ == Section::bounds) {
      require(count >= (takes_value(words[0]) ? 3 : 2) && count <= 4,
              "the kind of a bound, a set, a column and a number");
      if (count == 2 ||
          (count == 3 && (takes_value(words[0]) || !columns_by_name_.contains(words[2].text))))
        words.insert(words.begin() + 1, blank);
    } else {
      require(count >= 2 && count <= 5 && (count % 2 == 1 || section_ != Section::columns),
              "a name, and one or two pairs of a row and a number");
      words.insert(words.begin(), count % 2 == 1 ? 1 : 2, blank);
    }
    words.resize(6, blank);
    return {words[0], words[1], {{{words[2], words[3]}, {words[4], words[5]}}}};
  }

  bool read_marker() {
    const std::vector<FileWord>& words = lines_.words();
    if (std::ranges::none_of(words, [](const FileWord& word) { return word.is("'MARKER'"); }))
      return false;
    const FileWord& kind =
        *std::ranges::find_if(words.rbegin(), words.rend(),
                              [](const FileWord& word) { return word.text.starts_with('\''); });
    is_in_integers_ = kind.is("'INTORG'");
    if (!is_in_integers_ && !kind.is("'INTEND'"))
      fail("the marker " + kind.quoted() + " is not supported; clpq reads INTORG and INTEND");
    return true;
  }

  // Fortran writes an exponent with a D.
  Rational finite(const FileWord& word) {
    if (word.text.empty()) fail("a number is missing");
    if (word.text.find_first_not_of("0123456789+-.eEdD/") != std::string_view::npos)
      fail(word.quoted() + " is not a number");
    if (word.text.find_first_of("dD") == std::string_view::npos) return number_(word);
    std::string text(word.text);
    std::ranges::replace_if(text, [](char c) { return c == 'd' || c == 'D'; }, 'e');
    return number_({text, word.line});
  }

  Extended extended(const FileWord& word) {
    const std::size_t signs = word.text.starts_with('-') || word.text.starts_with('+') ? 1 : 0;
    if (is_among({word.text.substr(signs)}, std::array{"inf", "infinity"}))
      return {0, word.text.starts_with('-') ? -1 : 1};
    const Rational value = finite(word);
    return abs(value) < infinity_ ? Extended{value} : Extended{0, value.sign()};
  }

  void add_row(const Fields& fields) {
    if (!is_among(fields.kind, std::array{"N", "L", "G", "E"}))
      fail("expected N, L, G or E as the kind of a row, found " + fields.kind.quoted());
    if (fields.name.text.empty() || !fields.pairs[0].first.text.empty())
      fail("expected the kind of a row and its name");
    if (!rows_by_name_.emplace(fields.name.text, rows_.size()).second)
      fail("there is already a row " + fields.name.quoted());
    rows_.push_back({fields.name.text, static_cast<char>(fields.kind.text[0] & ~0x20)});
  }

  FileRow& row_named(const FileWord& name) {
    if (name.text.empty()) fail("the name of a row is missing");
    const auto found = rows_by_name_.find(name.text);
    if (found == rows_by_name_.end()) fail("there is no row " + name.quoted() + " in ROWS");
    return rows_[found->second];
  }

  // Calls visit(row, its name, number) for the one or two pairs of a line.
  template <class Visit>
  void for_each_pair(const Fields& fields, Visit visit) {
    for (const auto& [name, number] : fields.pairs) {
      if (&name == &fields.pairs[0].first || !name.text.empty() || !number.text.empty())
        visit(row_named(name), name, number);
    }
  }

  // In fixed format, a line without a name goes on with the column before it.
  void add_entries(const Fields& fields) {
    if (!fields.name.text.empty()) {
      const auto [place, is_new] = columns_by_name_.emplace(fields.name.text, columns_.size());
      if (is_new) {
        columns_.push_back({is_in_integers_, lines_.number()});
        model_.column_names.emplace_back(fields.name.text);
      }
      column_ = place->second;
    }
    if (columns_.empty()) fail("the name of a column is missing");
    const Var var = axis(column_);
    const bool is_scattered = column_ + 1 != columns_.size();
    has_scattered_ = has_scattered_ || is_scattered;
    for_each_pair(fields, [&](FileRow& row, const FileWord& name, const FileWord& number) {
      const auto is_own = [&](const Term& term) { return term.var.index() == column_; };
      monitor_.step(has_scattered_ ? row.terms.size() / 16 : 0);
      if (has_scattered_ ? std::ranges::any_of(row.terms, is_own)
                         : !row.terms.empty() && is_own(row.terms.back()))
        fail("the column " + FileWord{model_.column_names[column_]}.quoted() +
             " has a second number for the row " + name.quoted());
      row.terms.push_back({finite(number), var});
    });
  }

  bool is_in_first_set(const FileWord& name) {
    if (!set_) set_ = name.text;
    if (name.text.empty() || set_->empty() || name.text == *set_) return true;
    if (name.text != std::exchange(skipped_set_, name.text))
      note(name.line, "only the first set of a section is read, and " + name.quoted() + " is not");
    return false;
  }

  void add_sides(const Fields& fields) {
    for_each_pair(fields, [&](FileRow& row, const FileWord& name, const FileWord& number) {
      const bool is_range = section_ == Section::ranges;
      std::optional<Extended>& slot = is_range ? row.range : row.side;
      if (slot)
        fail("the row " + name.quoted() + " has a second " +
             (is_range ? "range" : "right-hand side"));
      const int infinity = slot.emplace(extended(number)).infinity;
      if (!is_range && infinity != 0 && row.kind != (infinity > 0 ? 'L' : 'G'))
        fail("the row " + name.quoted() + " cannot have this infinite right-hand side");
    });
  }

  void add_bound(const Fields& fields) {
    const FileWord& kind = fields.kind;
    const auto& [name, number] = fields.pairs[0];
    if (kind.is("SC") || kind.is("SI"))
      fail("the bound " + kind.quoted() + " is not supported; clpq has no semi-continuous columns");
    if (!is_among(kind, std::array{"UP", "LO", "FX", "FR", "MI", "PL", "BV", "LI", "UI"}))
      fail("unknown kind of bound " + kind.quoted());
    const auto found = columns_by_name_.find(name.text);
    if (found == columns_by_name_.end())
      fail(name.text.empty() ? "the name of a column is missing"
                             : "there is no column " + name.quoted() + " in COLUMNS");
    Column& column = columns_[found->second];
    const Extended value = takes_value(kind) ? extended(number) : Extended();
    column.has_bound = true;
    column.is_integer = column.is_integer || is_among(kind, std::array{"BV", "LI", "UI"});
    if (is_among(kind, std::array{"LO", "LI", "FX", "FR", "MI", "BV"})) {
      column.lower = kind.is("FR") || kind.is("MI") ? Extended{0, -1} : value;
      column.has_lower = true;
    }
    if (is_among(kind, std::array{"UP", "UI", "FX", "FR", "PL", "BV"})) {
      column.upper = kind.is("FR") || kind.is("PL") ? Extended{0, 1}
                     : kind.is("BV")                ? Extended{1}
                                                    : value;
      column.upper_line = lines_.number();
    }
    if (column.lower.infinity > 0 || column.upper.infinity < 0)
      fail("the column " + name.quoted() + " cannot have this infinite bound");
  }

  // Calls add(constraint) for each finite limit.
  template <class Add>
  static void limit(const Expr& form, const Extended& lower, const Extended& upper, Add add) {
    if (lower.infinity == 0 && upper.infinity == 0 && lower.value == upper.value)
      return add(form == lower.value);
    if (lower.infinity == 0) add(form >= lower.value);
    if (upper.infinity == 0) add(form <= upper.value);
  }

  // A range R widens a row by |R|: downwards for L, upwards for G, and by the sign of R for E.
  void finish_row(const FileRow& row) {
    const Extended side = row.side.value_or(Extended());
    if (side.infinity != 0) return;
    const Extended range = row.range.value_or(Extended{0, row.kind == 'E' ? 0 : 1});
    const int sign =
        row.kind == 'G' || (row.kind == 'E' && range.value.sign() + range.infinity > 0) ? 1 : -1;
    const Extended other{side.value + sign * abs(range.value), range.infinity != 0 ? sign : 0};
    limit(Expr(row.terms, 0), sign > 0 ? side : other, sign > 0 ? other : side,
          [&](Constraint constraint) {
            model_.rows.push_back(std::move(constraint));
            model_.row_names.emplace_back(row.name);
          });
  }

  // The two rules for what is left out are those of CPLEX.
  void finish_columns() {
    bool has_binary = false;
    bool has_negative = false;
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      monitor_.step();
      Column& column = columns_[i];
      const std::string name = FileWord{model_.column_names[i]}.quoted();
      if (column.is_integer) model_.integers.push_back(axis(i));
      if (column.is_integer && !column.has_bound) {
        column.upper = {1};
        if (!std::exchange(has_binary, true))
          note(column.line,
               "an integer column without any bound, such as " + name + ", is taken to be 0 or 1");
      }
      if (!column.has_lower && column.upper.value.sign() < 0) {
        column.lower = {0, -1};
        if (!std::exchange(has_negative, true))
          note(column.upper_line, "a column with only a negative upper bound, such as " + name +
                                      ", is taken to have no lower bound");
      }
      limit(axis(i), column.lower, column.upper,
            [&](Constraint bound) { model_.bounds.push_back(std::move(bound)); });
    }
  }

  // The objective is the first N row unless OBJNAME names another. Its right-hand side is minus its
  // constant.
  void finish() {
    const auto objective = std::ranges::find_if(rows_, [&](const FileRow& row) {
      return row.kind == 'N' && (!objective_name_ || row.name == objective_name_->text);
    });
    if (objective != rows_.end()) {
      model_.objective = Expr(objective->terms, -objective->side.value_or(Extended()).value);
    } else if (objective_name_) {
      throw BadFile(name_, objective_name_->line,
                    "there is no N row " + objective_name_->quoted() + " in ROWS");
    }
    for (const FileRow& row : rows_) {
      monitor_.step(1 + row.terms.size());
      if (row.kind != 'N') finish_row(row);
    }
    finish_columns();
  }

  MpsLines lines_;
  std::string_view name_;
  bool is_fixed_;
  Monitor monitor_;
  NumberReader number_{name_, monitor_};
  Rational infinity_{"1e30"};  // A bound or a right-hand side from here on is infinite.

  MpsModel model_;
  std::optional<Section> section_;
  std::array<bool, section_names.size()> has_seen_{};
  std::optional<FileWord> objective_name_;
  std::vector<FileRow> rows_;
  std::vector<Column> columns_;
  std::unordered_map<std::string_view, std::size_t> rows_by_name_;
  std::unordered_map<std::string_view, std::size_t> columns_by_name_;
  std::size_t column_ = 0;      // That of the latest line in COLUMNS.
  bool has_scattered_ = false;  // Whether a column has come again after another.
  bool is_in_integers_ = false;
  std::optional<std::string_view> set_;  // The first of this section.
  std::string_view skipped_set_;
};

}  // namespace
}  // namespace detail

// If both formats fail, the one that got further has found the real fault.
MpsModel read_mps(std::istream& in, std::string_view name, const Control& control) {
  const std::string text = detail::all_text(in, name, control);
  try {
    return detail::MpsParser(text, name, false, control).parse();
  } catch (const BadFile& as_free) {
    try {
      return detail::MpsParser(text, name, true, control).parse();
    } catch (const BadFile& as_fixed) {
      if (as_fixed.line() > as_free.line()) throw;
    }
    throw;
  }
}

}  // namespace clpq
