#pragma once

#include <cstdint>
#include <functional>
#include <iosfwd>
#include <memory>
#include <optional>
#include <string_view>
#include <vector>

namespace clpq {

namespace detail {
class Monitor;
struct Counters;
struct Recorder;
}  // namespace detail

/// Counts what calls do, so that a host can see why one is slow. Point Control::statistics at it.
///
/// The same calls give the same counts, on any machine and under any load. The counters' names and
/// values may change between releases. Only one thread at a time may use a Statistics.
class Statistics {
 public:
  /// The two texts last as long as the program.
  struct Counter {
    std::string_view name;
    std::uint64_t value;
    std::string_view meaning;
  };

  Statistics();
  Statistics(const Statistics& other);
  Statistics& operator=(const Statistics& other);
  ~Statistics();

  /// The work of the calls that have ended, in the units of Progress::steps.
  [[nodiscard]] std::uint64_t work() const noexcept { return work_; }
  /// Every counter, with "work" first.
  [[nodiscard]] std::vector<Counter> counters() const;
  /// The value of one counter, or nothing if this release has none of that name.
  [[nodiscard]] std::optional<std::uint64_t> value(std::string_view name) const;
  /// Sets every counter to zero.
  void reset() noexcept;

  /// From now on, the solver calls `listener` with one line for each choice of a method or engine:
  /// the name of a counter, a colon, and the reason. An empty function ends the trace. The listener
  /// must not use the store. What it throws ends the call, and passes through.
  void trace(std::function<void(std::string_view)> listener) { listener_ = std::move(listener); }

 private:
  friend class detail::Monitor;
  friend struct detail::Recorder;

  std::uint64_t work_ = 0;
  std::unique_ptr<detail::Counters> counters_;
  std::function<void(std::string_view)> listener_;
};

/// Writes a line for each counter that is not zero, with its value, name and meaning.
std::ostream& operator<<(std::ostream& out, const Statistics& statistics);

}  // namespace clpq
