#include <histedit.h>
#include <termios.h>
#include <unistd.h>

#include <algorithm>
#include <cctype>
#include <cstdio>
#include <cstdlib>
#include <set>

#include "syntax/unicode.hpp"
#include "toplevel/console.hpp"

namespace repl {
namespace {

std::string history_file() {
  if (const char* const chosen = std::getenv("CLPQ_HISTORY")) return chosen;
  const char* const home = std::getenv("HOME");
  return home ? std::string(home) + "/.clpq_history" : "";
}

/// Shows a text once keys are no longer echoed, and waits for one of `keys`. The end of the input
/// counts as a full stop.
char read_key(Output& output, std::string_view shown, std::string_view keys) {
  termios usual{};
  tcgetattr(STDIN_FILENO, &usual);
  termios raw = usual;
  raw.c_lflag &= ~static_cast<tcflag_t>(ICANON | ECHO | ISIG);
  raw.c_cc[VMIN] = 1;
  raw.c_cc[VTIME] = 0;
  tcsetattr(STDIN_FILENO, TCSANOW, &raw);
  output.write(shown);
  output.flush();
  char key = 0;
  do {
    if (read(STDIN_FILENO, &key, 1) != 1) key = '.';
  } while (keys.find(key) == keys.npos);
  tcsetattr(STDIN_FILENO, TCSANOW, &usual);
  return key;
}

class Terminal : public Console {
 public:
  explicit Terminal(Session& session) : session_(session) {
    history(history_.get(), &event_, H_SETSIZE, 1000);
    history(history_.get(), &event_, H_SETUNIQUE, 1);
    history(history_.get(), &event_, H_LOAD, history_file().c_str());
    EditLine* const editor = editor_.get();
    el_set(editor, EL_CLIENTDATA, this);
    el_set(editor, EL_EDITOR, "emacs");
    el_set(editor, EL_SIGNAL, 1);
    el_set(editor, EL_HIST, history, history_.get());
    el_set(editor, EL_PROMPT, +[](EditLine* asking) { return owner_of(asking).prompt_; });
    // The narrow form of this call leaks its copies of the names.
    el_wset(editor, EL_ADDFN, L"complete", L"Complete a predicate's name", on_tab);
    el_wset(editor, EL_ADDFN, L"cancel", L"Abandon the query", on_ctrl_c);
    for (const auto& [keys, action] : {std::pair("^I", "complete"),
                                       {"^C", "cancel"},
                                       {"^R", "em-inc-search-prev"},
                                       {"^W", "ed-delete-prev-word"},
                                       {"\\e[3~", "ed-delete-next-char"}}) {
      el_set(editor, EL_BIND, keys, action, nullptr);
    }
    el_source(editor, nullptr);
  }

  std::optional<std::string> read_line(const char* prompt) override {
    Output& output = session_.machine.output;
    output.fresh_line();
    if (prompt[0] == '?' && std::exchange(has_answered_, false)) output.write("\n");
    const Watchdog::Pause pause(session_.watchdog);
    Watchdog::take_interrupt();
    prompt_ = prompt;
    int size = 0;
    take_keyboard();
    const char* const line = el_gets(editor_.get(), &size);
    output.note_line_break();
    if (line) return decode(line);
    std::fputc('\n', screen_);
    if (std::exchange(is_cancelled_, false) || Watchdog::take_interrupt())
      throw Abandoned("interrupted");
    return std::nullopt;
  }

  void remember(const std::string& query) override {
    std::string entry = query.substr(0, query.find_last_not_of(" \n") + 1);
    if (entry.empty()) return;
    has_answered_ = true;
    if (entry.find('%') == entry.npos) std::ranges::replace(entry, '\n', ' ');
    history(history_.get(), &event_, H_ENTER, entry.c_str());
    history(history_.get(), &event_, H_SAVE, history_file().c_str());
  }

  bool end_answer(bool has_alternatives, bool) override {
    Output& output = session_.machine.output;
    const Watchdog::Pause pause(session_.watchdog);
    const std::string more = "; n\t", enough = ".\r\nacq\x03\x04";
    const bool wants_more =
        has_alternatives && more.find(read_key(output, " ", more + enough)) != more.npos;
    output.write(wants_more ? ";\n" : ".\n");
    return wants_more;
  }

  Source source_of(std::string query) const override { return {"query", std::move(query)}; }

 private:
  static Terminal& owner_of(EditLine* editor) {
    void* owner = nullptr;
    el_get(editor, EL_CLIENTDATA, &owner);
    return *static_cast<Terminal*>(owner);
  }

  static unsigned char on_tab(EditLine* editor, int) { return owner_of(editor).complete(); }

  static unsigned char on_ctrl_c(EditLine* editor, int) {
    owner_of(editor).is_cancelled_ = true;
    return CC_EOF;
  }

  /// Before the prompt shows, so that no key is echoed twice. Ctrl-C is a plain key until the line
  /// ends, as a signal just before the editor's read would go unseen.
  void take_keyboard() {
    el_set(editor_.get(), EL_PREP_TERM, 1);
    termios modes{};
    if (tcgetattr(STDIN_FILENO, &modes) != 0 || (modes.c_lflag & ICANON) != 0) return;
    modes.c_cc[VINTR] = _POSIX_VDISABLE;
    tcsetattr(STDIN_FILENO, TCSANOW, &modes);
  }

  /// Extends the name before the cursor as far as the predicates agree, or else lists them.
  unsigned char complete() {
    const LineInfo* const line = el_line(editor_.get());
    const char* start = line->cursor;
    while (start > line->buffer &&
           (std::isalnum(static_cast<unsigned char>(start[-1])) || start[-1] == '_'))
      --start;
    const std::string_view typed(start, line->cursor);
    std::set<std::string_view> names;
    for (const Functor functor : session_.machine.database.visible()) {
      const std::string_view name = text_of(name_of(functor));
      if (!typed.empty() && name.starts_with(typed)) names.insert(name);
    }
    if (names.empty()) return CC_ERROR;
    const std::string_view first = *names.begin();
    const std::string_view common(first.begin(), std::ranges::mismatch(first, *names.rbegin()).in1);
    if (common.size() > typed.size() || names.size() == 1) {
      el_insertstr(editor_.get(), std::string(common.substr(typed.size())).c_str());
      return CC_REFRESH;
    }
    std::string list = "\n";
    for (const std::string_view name : names) list += std::string(name) + "  ";
    std::fprintf(screen_, "%s\n", list.c_str());
    return CC_REDISPLAY;
  }

  Session& session_;
  // With the answers in a pipe or a file, the editor shows its line on standard error.
  std::FILE* screen_ = isatty(STDOUT_FILENO) != 0 ? stdout : stderr;
  std::unique_ptr<History, void (*)(History*)> history_{history_init(), history_end};
  std::unique_ptr<EditLine, void (*)(EditLine*)> editor_{el_init("clpq", stdin, screen_, stderr),
                                                         el_end};
  HistEvent event_{};
  const char* prompt_ = "";
  bool has_answered_ = false;
  bool is_cancelled_ = false;
};

}  // namespace

std::unique_ptr<Console> open_terminal(Session& session) {
  return std::make_unique<Terminal>(session);
}

}  // namespace repl
