#pragma once

// What the commands and predicates on cdd, lrs and MPS files share.

#include <functional>
#include <ostream>
#include <sstream>

#include "session/session.hpp"

namespace repl {

/// The text of a file, or of standard input for "-". It is unpacked if it is gzipped, and decoded
/// as a program's text is. Throws std::system_error or clpq::BadFile.
std::istringstream read_data(const std::string& name);

/// The name of a file in messages.
inline std::string shown_name(const std::string& name) { return name == "-" ? "<stdin>" : name; }

/// Calls `work` as one task of the session, and reports a file that is bad or cannot be read.
void attempt_on_file(Session& session, const std::string& name, const std::function<void()>& work);
/// The same within a goal, which then raises an error. `kind` names the syntax error.
bool prove_on_file(const std::string& path, const char* kind, const std::function<bool()>& work);

/// Passes what is written to it on to a machine's standard output.
class OutputStream : private std::streambuf, public std::ostream {
 public:
  explicit OutputStream(Output& output) : std::ostream(this), output_(output) {
    exceptions(badbit);
  }

 private:
  std::streamsize xsputn(const char* text, std::streamsize size) override {
    output_.write({text, static_cast<std::size_t>(size)});
    return size;
  }
  int overflow(int code) override {
    output_.write(std::string(1, static_cast<char>(code)));
    return code;
  }

  Output& output_;
};

}  // namespace repl
