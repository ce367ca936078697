// Runs a peer that is a command, and counts its CPU time.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace bench {

// A file that a child process can open by name, and that no exit leaves behind.
class MemoryFile {
 public:
  MemoryFile();
  MemoryFile(const MemoryFile&) = delete;
  MemoryFile& operator=(const MemoryFile&) = delete;
  ~MemoryFile();

  std::string path() const { return "/proc/self/fd/" + std::to_string(descriptor_); }

 private:
  int descriptor_;
};

// Returns the CPU time of the process, which is killed soon after the limit, or nothing if the
// command cannot be started. All that it prints goes to the file `log`.
std::optional<double> run_command(std::vector<std::string> words, double limit,
                                  const std::string& log = "/dev/null");

}  // namespace bench
