#pragma once

#include <functional>

#include "projector.hpp"

namespace clpq::detail {

/// A method in a race.
struct Entrant {
  std::function<Job(Shadow&)> start;
  /// The favourite has 1. A method with 2 gets half the favourite's time. With 0 it does not run.
  double handicap;
};

/// Gives the entrants turns, starting with the first, and returns the result of the first to
/// finish. An entrant that passes a size limit drops out, unless it is the last.
Shadow race(std::initializer_list<Entrant> entrants, Monitor& monitor);

/// Another way to do some work.
class Rival {
 public:
  virtual Job start(Monitor& monitor) = 0;
  /// Whether it gets a head start.
  [[nodiscard]] virtual bool starts_first() const noexcept = 0;
  /// How many times as long as the other work it may run. That may change as it runs.
  [[nodiscard]] virtual double share() const noexcept = 0;
  /// Whether its job, once it has ended, did not give up.
  [[nodiscard]] virtual bool has_succeeded() const noexcept = 0;

 protected:
  Rival() = default;
  Rival(const Rival&) = default;
  Rival& operator=(const Rival&) = default;
  ~Rival() = default;
};

/// Runs `work`, which cannot pause, and gives turns to `rival` from inside it. Returns true if the
/// rival succeeds first; `work` is then abandoned. `size` is the number of entries of the
/// input.
[[nodiscard]] bool is_overtaken(const std::function<void()>& work, Rival& rival, std::size_t size,
                                Monitor& monitor);

}  // namespace clpq::detail
