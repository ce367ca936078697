#include "session/loader.hpp"

#include <algorithm>
#include <array>

#include "builtins/builtins.hpp"
#include "embedded.hpp"
#include "session/files.hpp"
#include "session/messages.hpp"
#include "session/missing.hpp"
#include "session/restore.hpp"

namespace repl {

Loader::Loader(Session& session, Suite& suite)
    : session_(session), machine_(session.machine), suite_(suite) {
  const Registry add(machine_);
  const auto loading = [this](How how) {
    return [=, this](Machine&, Term goal) {
      load_each(goal[0], how);
      return true;
    };
  };
  add("consult", 1, loading(How::consult));
  add("ensure_loaded", 1, loading(How::once));
  add("include", 1, loading(How::include));
  add("make", 0, [this](Machine&, Term) {
    reload_changed();
    return true;
  });
  machine_.database.load_on_demand = [this] { load_on_demand(); };
  add("initialization", 2, [this](Machine&, Term goal) { return initialization(goal); });
  add("style_check", 1, [this](Machine&, Term goal) { return style_check(goal); });
  add("begin_tests", 2, [this](Machine&, Term goal) {
    suite_.begin_unit(goal[0], goal[1], place());
    return true;
  });
  add("read_file_to_terms", 3, [this](Machine& m, Term goal) {
    return m.unify(goal[1], terms_in(m, *read_file(find_file(m, goal[0], place()))));
  });
  add("prolog_load_context", 2, [this](Machine& m, Term goal) {
    const std::string_view key = text_of(expect_atom(goal[0]));
    if (!frame_) return false;
    const std::filesystem::path file = text_of(file_identity(frame_->place.source->name()));
    if (key == "directory") return m.unify(goal[1], intern(file.parent_path().string()));
    return (key == "file" || key == "source") && m.unify(goal[1], intern(file.string()));
  });
}

void Loader::load_file(const std::string& name) {
  std::shared_ptr<const Source> source;
  session_.attempt({}, [&] { source = read_file(find_file(machine_, intern(name), {})); });
  if (source) load(source);
}

void Loader::load(const std::shared_ptr<const Source>& source) {
  const Atom file = file_identity(source->name());
  Frame frame{{source}, file, ++loads_};
  loaded_.insert(frame.file);
  std::erase_if(stamps_, [&](const Stamp& stamp) { return stamp.owner == file; });
  {
    const Restore inner(frame_, &frame);
    const Restore quotes(machine_.syntax.double_quotes, machine_.syntax.double_quotes);
    const Restore layer(machine_.database.layer, machine_.database.layer);
    read_sentences(source);
    if (!frame.branches.empty()) session_.error(frame.place, "an :- if has no :- endif");
  }
  for (const Deferred& deferred : frame.initializations) run(deferred);
}

bool Loader::run(const Deferred& deferred) {
  bool succeeded = false;
  session_.attempt(deferred.place, [&] {
    succeeded = session_.prove({deferred.goal.load(machine_.heap, machine_.solver).deref()},
                               deferred.place);
  });
  return succeeded;
}

void Loader::load_each(Term specs, How how) {
  constexpr std::size_t deepest = 100;
  for (const Term item : one_or_list(specs)) {
    const Term spec = unqualified(item);
    if (spec.is("library"_a / 1)) {
      load_library(spec);
      continue;
    }
    if (depth_ == deepest)
      throw resource_error("load_depth", "past the limit of 100 files that load each other");
    const Restore deeper(depth_, depth_ + 1);
    if (spec == intern("user") && read_user) {
      load(std::make_shared<const Source>("user", read_user()));
      continue;
    }
    const std::filesystem::path path = find_file(machine_, spec, place());
    const Atom file = file_identity(path);
    if (how == How::once && loaded_.contains(file)) continue;
    if (std::ranges::count(open_files_, file) > 0)
      throw permission_error("load", "file_that_is_being_loaded", spec);
    if (how == How::include && frame_) {
      const Restore outer(frame_->place, frame_->place);
      read_sentences(read_file(path));
    } else {
      load(read_file(path));
    }
  }
}

/// Adds the clauses of library/on_demand/. The program's operators and term expansion do not apply.
/// A time limit may interrupt this, so the next call skips the clauses that are there already.
void Loader::load_on_demand() {
  const Checkpoint scratch(machine_);
  const Syntax standard;
  Reader reader(on_demand_library, machine_.heap, standard);
  for (std::size_t count = 0; const std::optional<Sentence> sentence = reader.read(); ++count) {
    if (count < on_demand_clauses_) continue;
    const Term rule = as_rule(machine_.heap, sentence->term);
    machine_.database.define(machine_.heap, rule[0].functor(), Layer::library)
        .add(rule, Predicate::End::back);
    ++on_demand_clauses_;
  }
}

/// Loads each file again if it, or a file that it includes, has changed since it was read.
void Loader::reload_changed() {
  for (const Stamp& stamp : std::vector(stamps_)) {
    std::error_code failure;
    const auto modified = std::filesystem::last_write_time(text_of(stamp.file), failure);
    // A reload earlier in this loop may have renewed the stamp.
    const bool is_stale =
        !failure && modified != stamp.modified && std::ranges::count(stamps_, stamp) > 0;
    if (is_stale && std::ranges::count(open_files_, stamp.owner) == 0)
      load_each(stamp.owner, How::consult);
  }
}

/// Accepts the name of a library that is built in, and throws for any other.
void Loader::load_library(Term spec) {
  static constexpr std::array<std::string_view, 24> known{
      "assoc",  "dump",      "gensym",   "make",         "occurs",  "solution_sequences",
      "terms",  "aggregate", "apply",    "apply_macros", "clpq",    "clpr",
      "debug",  "error",     "listing",  "lists",        "ordsets", "pairs",
      "plunit", "random",    "readutil", "statistics",   "time",    "yall"};
  const std::string_view name = text_of(expect_atom(spec[0].is("/"_a / 2) ? spec[0][1] : spec[0]));
  if (std::ranges::count(known, name) == 0) {
    throw existence_error("source_sink", spec, missing_library(name));
  }
  if (name == "clpr" && !std::exchange(machine_.solver.accepts_floats, true)) {
    machine_.solver.control().irrational_is_error = true;
    session_.note(place(),
                  "library(clpr) is solved exactly here, so answers are rationals such as 1r3");
  }
}

void Loader::read_sentences(const std::shared_ptr<const Source>& source) {
  std::vector<Atom> files = open_files_;
  files.push_back(file_identity(source->name()));
  if (machine_.database.layer != Layer::library && source->name() != "user") {
    std::error_code failure;
    const auto modified = std::filesystem::last_write_time(source->name(), failure);
    if (!failure) stamps_.push_back({files.back(), frame_->file, modified});
  }
  const Restore opened(open_files_, std::move(files));
  Reader reader(source->text(), machine_.heap, machine_.syntax);
  Place& here = frame_->place;
  here = {source};
  for (bool more = true; more;) {
    session_.attempt(here, [&] {
      std::optional<Sentence> sentence;
      try {
        sentence = reader.read();
      } catch (const SyntaxError&) {
        if (is_skipping()) return;
        throw;
      }
      more = sentence && sentence->term != "end_of_file"_a;
      if (!more) return;
      here.offset = sentence->offset;
      if (!take_conditional(sentence->term) && !is_skipping()) take_sentence(*sentence);
    });
  }
}

/// Follows :- if, elif, else and endif. False for any other term.
bool Loader::take_conditional(Term term) {
  if (!term.is(":-"_a / 1) || !term[0].is_callable()) return false;
  const Functor kind = term[0].functor();
  std::vector<Branch>& branches = frame_->branches;
  if (kind == "if"_a / 1) {
    branches.push_back(is_skipping() ? Branch::done : Branch::seeking);
  } else if (kind != "elif"_a / 1 && kind != "else"_a / 0 && kind != "endif"_a / 0) {
    return false;
  }
  if (branches.empty()) throw existence_error("directive", "if"_a);
  if (kind == "endif"_a / 0) {
    branches.pop_back();
  } else if (branches.back() != Branch::seeking) {
    branches.back() = Branch::done;
  } else if (kind == "else"_a / 0 || Query(machine_, term[0][0]).next()) {
    branches.back() = Branch::taking;
  }
  return true;
}

void Loader::take_sentence(Sentence& sentence) {
  const Term term = sentence.term;
  if (term.is("?-"_a / 1)) {
    sentence.term = term[0];
    return session_.ask(sentence, frame_->place);
  }
  std::string singletons;
  std::size_t first = 0;
  for (const NamedVariable& each : sentence.variables) {
    if (each.repeated || each.name.starts_with('_') || singletons.size() > 200) continue;
    if (singletons.empty()) first = each.offset;
    singletons += (singletons.empty() ? "" : ", ") + std::string(each.name);
  }
  if (!singletons.empty() && frame_->warns_of_singletons && !term.is(":-"_a / 1)) {
    session_.warning({frame_->place.source, first}, "singleton variables: " + singletons);
  }

  if (!term.is("-->"_a / 2) && !machine_.database.find("term_expansion"_a / 2))
    return take_expanded(sentence);
  const Term goal = machine_.heap.make(intern("expand_term"), {term, machine_.heap.var()});
  if (Query expansion(machine_, goal); expansion.next()) {
    for (const Term each : one_or_list(goal[1])) take_expanded({each});
  }
}

void Loader::take_expanded(const Sentence& sentence) {
  if (sentence.term.is(":-"_a / 1)) {
    session_.prove({sentence.term[0], sentence.variables}, frame_->place);
  } else {
    add_clause(sentence.term);
  }
}

void Loader::add_clause(Term clause) {
  const Term rule = as_rule(machine_.heap, clause);
  const Functor functor = rule[0].functor();
  if (suite_.take_test(rule, frame_->place)) return;
  Predicate& predicate = machine_.database.define(machine_.heap, functor, machine_.database.layer);
  const auto warn = [&](const std::string& start, const std::string& end) {
    session_.warning(frame_->place,
                     start + brief(machine_, machine_.heap.indicator(functor)) + end);
  };
  const bool is_scattered = predicate.is_dynamic || predicate.is_multifile;
  if (predicate.load != frame_->serial) {
    const bool is_reloaded = predicate.file == frame_->file;
    if (predicate.size() > 0 && !is_scattered && !is_reloaded) {
      warn("this replaces ", " of " + std::string(text_of(predicate.file)));
    }
    if (!is_scattered || (is_reloaded && !predicate.is_multifile)) predicate.clear();
    predicate.load = frame_->serial;
    predicate.file = frame_->file;
  } else if (&predicate != frame_->latest && !is_scattered && !predicate.is_discontiguous &&
             frame_->warns_of_discontiguous && !predicate.in_library) {
    warn("the clauses of ", " are not together; if that is meant, declare it discontiguous");
    predicate.is_discontiguous = true;
  }
  frame_->latest = &predicate;
  std::vector<Place>& origins = machine_.database.origins;
  const bool is_traced =
      !predicate.in_library && rule[1] != "true"_a && origins.size() < origin_count;
  if (is_traced) origins.push_back(frame_->place);
  predicate.add(rule, Predicate::End::back,
                is_traced ? static_cast<Origin>(origins.size() - 1) : no_origin);
}

bool Loader::initialization(Term goal) {
  const std::string_view when = text_of(expect_atom(goal[1]));
  if (when == "main") {
    main_goal = {Copy(goal[0]), place()};
  } else if (frame_ && when != "now") {
    frame_->initializations.push_back({Copy(goal[0]), place()});
  } else {
    machine_.call(goal[0]);
  }
  return true;
}

bool Loader::style_check(Term goal) {
  for (const Term item : one_or_list(goal[0])) {
    const bool is_on = item.is("+"_a / 1);
    if (!is_on && !item.is("-"_a / 1)) throw domain_error("style_name", item);
    if (frame_ && item[0] == intern("singleton")) frame_->warns_of_singletons = is_on;
    if (frame_ && item[0] == intern("discontiguous")) frame_->warns_of_discontiguous = is_on;
  }
  return true;
}

}  // namespace repl
