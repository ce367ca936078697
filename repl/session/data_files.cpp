#include "session/data_files.hpp"

#include <fmt/format.h>
#include <unistd.h>
#include <zlib.h>

#include <algorithm>
#include <array>
#include <cerrno>

#include <clpq/polyhedron_file.hpp>

#include "session/memory.hpp"
#include "syntax/unicode.hpp"
#include "term/poll.hpp"

namespace repl {
namespace {

// A small gzipped file can stand for gigabytes.
constexpr std::size_t most_unpacked = 256 * mebibyte;

// zlib passes a file that is not gzipped through as it is.
std::string read_bytes(const std::string& name) {
  const std::unique_ptr<gzFile_s, decltype(&gzclose)> file(
      name == "-" ? gzdopen(dup(STDIN_FILENO), "rb") : gzopen(name.c_str(), "rb"), gzclose);
  if (!file) throw std::system_error(errno, std::generic_category());
  std::string bytes;
  const auto fail = [&](const std::string& cause) {
    throw clpq::BadFile(shown_name(name),
                        1 + static_cast<std::size_t>(std::ranges::count(bytes, '\n')), cause);
  };
  std::array<char, 1 << 16> chunk{};
  // A later read may clear the error of an earlier one.
  int status = Z_OK;
  for (; status == Z_OK; poll()) {
    const int size = gzread(file.get(), chunk.data(), chunk.size());
    gzerror(file.get(), &status);
    if (size <= 0) break;
    if (gzdirect(file.get()) == 0 && bytes.size() + static_cast<std::size_t>(size) > most_unpacked)
      fail(fmt::format("the gzipped file unpacks to more than {} MiB; unpack it first",
                       most_unpacked / mebibyte));
    bytes.append(chunk.data(), static_cast<std::size_t>(size));
  }
  if (status == Z_ERRNO) throw std::system_error(errno, std::generic_category());
  if (status != Z_OK)
    fail(status == Z_BUF_ERROR ? "the gzipped file is cut short" : "the gzipped file is damaged");
  return bytes;
}

}  // namespace

std::istringstream read_data(const std::string& name) {
  const std::string text = decode(read_bytes(name));
  // Numbers that were pasted from a page may have a typeset minus sign or space.
  std::string plain;
  for (std::size_t at = 0; at < text.size();) append_utf8(plain, plain_form(next_utf8(text, at)));
  return std::istringstream(std::move(plain));
}

void attempt_on_file(Session& session, const std::string& name, const std::function<void()>& work) {
  session.attempt({}, [&] {
    try {
      work();
    } catch (const clpq::BadFile& bad) {
      session.error({}, bad.what());
    } catch (const OutputFailure&) {
      throw;
    } catch (const std::system_error& failure) {
      session.error({}, "cannot read " + name + ": " + failure.code().message());
    }
  });
}

bool prove_on_file(const std::string& path, const char* kind, const std::function<bool()>& work) {
  try {
    return work();
  } catch (const clpq::BadFile& bad) {
    throw Error("syntax_error", {intern(kind)}, bad.what());
  } catch (const OutputFailure&) {
    throw;
  } catch (const std::system_error& failure) {
    throw Error("permission_error", {intern("open"), intern("source_sink"), intern(path)},
                failure.code().message());
  }
}

}  // namespace repl
