#pragma once

#include <functional>

#include "job.hpp"
#include "project.hpp"

namespace clpq::detail {

/// The facets of the projection of a system that the methods of projector.hpp take.
Rows find_facets(const System& system, Method method, Monitor& monitor);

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
