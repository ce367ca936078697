#include "term/atom.hpp"

#include <deque>
#include <string>
#include <unordered_map>

namespace repl {
namespace {

struct AtomTable {
  std::deque<std::string> names;  // a deque never moves the strings that `atoms` points into
  std::unordered_map<std::string_view, Atom> atoms;

  AtomTable() {
    for (auto rest = known_atoms; !rest.empty(); rest.remove_prefix(rest.find(' ') + 1)) {
      add(rest.substr(0, rest.find(' ')));
    }
  }

  Atom add(std::string_view name) {
    const auto atom = static_cast<Atom>(names.size());
    atoms.emplace(names.emplace_back(name), atom);
    return atom;
  }
};

AtomTable& table() {
  static AtomTable instance;
  return instance;
}

}  // namespace

Atom intern(std::string_view name) {
  const auto found = table().atoms.find(name);
  return found == table().atoms.end() ? table().add(name) : found->second;
}

std::string_view text_of(Atom atom) { return table().names[static_cast<std::size_t>(atom)]; }

}  // namespace repl
