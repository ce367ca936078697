// Reading terms from standard input. library/on_demand/characters.pl handles the options.

#include "builtins/builtins.hpp"
#include "toplevel/console.hpp"
#include "toplevel/gatherer.hpp"

namespace repl {
namespace {

/// Takes whole lines from the console, and keeps their further sentences for the next read.
class Input : Pinned {
 public:
  /// Returns the term end_of_file at the end of the input.
  Sentence read(Machine& m, Console& console) {
    for (bool more = true; !reader_ || reader_->at_end();) {
      if (!more) return {"end_of_file"_a};
      m.output.flush();
      Gatherer lines;
      for (bool is_whole = false; more && !is_whole;) {
        const std::optional<std::string> line = console.read_line("|: ");
        more = line.has_value();
        is_whole = more && lines.add(*line, m);
      }
      text_ = std::move(lines.text);
      reader_.emplace(text_, m.heap, m.syntax);
    }
    return reader_->read().value_or(Sentence{"end_of_file"_a});
  }

 private:
  std::string text_;
  std::optional<Reader> reader_;
};

}  // namespace

void add_input(Session& session, const std::function<Console&()>& console) {
  const Registry add(session.machine);
  add("$read", 3, [console, input = std::make_shared<Input>()](Machine& m, Term goal) {
    const Sentence sentence = input->read(m, console());
    std::vector<Term> names, singletons;
    for (const NamedVariable& each : sentence.variables) {
      names.push_back(m.heap.make("="_a, {intern(each.name), each.variable}));
      if (!each.repeated) singletons.push_back(names.back());
    }
    return m.unify(goal[0], sentence.term) && m.unify(goal[1], m.heap.list(names)) &&
           m.unify(goal[2], m.heap.list(singletons));
  });
}

}  // namespace repl
