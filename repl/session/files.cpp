#include "session/files.hpp"

#include "builtins/builtins.hpp"

namespace repl {

namespace fs = std::filesystem;

fs::path find_file(Machine& machine, Term spec, const Place& from) {
  const std::string name = spec.is("/"_a / 2) ? machine.text(spec, {}) : atomic_text(spec);
  const fs::path beside = from.source ? fs::path(from.source->name()).parent_path() : "";
  for (const fs::path& path :
       {beside / name, beside / (name + ".pl"), fs::path(name), fs::path(name + ".pl")}) {
    std::error_code ignored;
    if (fs::exists(path, ignored) && !fs::is_directory(path, ignored)) return path;
  }
  throw existence_error("source_sink", spec);
}

std::shared_ptr<const Source> read_file(const fs::path& path) {
  try {
    return Source::from_file(path);
  } catch (const std::system_error& failure) {
    throw Error("permission_error", {intern("open"), intern("source_sink"), intern(path.string())},
                failure.code().message());
  }
}

Atom file_identity(const fs::path& path) {
  std::error_code failure;
  const fs::path canonical = fs::canonical(path, failure);
  return intern((failure ? path : canonical).string());
}

Term terms_in(Machine& machine, const Source& source) {
  Reader reader(source.text(), machine.heap, machine.syntax);
  std::vector<Term> terms;
  try {
    for (std::optional<Sentence> next; (next = reader.read()) && next->term != "end_of_file"_a;) {
      terms.push_back(next->term);
    }
  } catch (const SyntaxError& bad) {
    std::string where = "at " + source.locate(bad.offset) + '\n' + source.excerpt(bad.offset);
    where.pop_back();
    throw Error("syntax_error", {intern(bad.what())}, where);
  }
  return machine.heap.list(terms);
}

}  // namespace repl
