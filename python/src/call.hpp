#pragma once

#include <pybind11/stl.h>

#include <clpq/control.hpp>

#include "numbers.hpp"

namespace bind {

/// Seconds, or None.
using Timeout = std::optional<double>;

/// The keyword of each function that takes a Timeout.
inline py::arg_v timeout_argument() { return py::arg("timeout") = py::none(); }

/// One call of the library, which must touch no Python object. Most calls take microseconds, so the
/// GIL is released only once a call has done some work. From then on it looks for Ctrl-C fifty
/// times a second.
class Call {
 public:
  explicit Call(Timeout timeout);
  Call(const Call&) = delete;
  Call& operator=(const Call&) = delete;
  ~Call();

  clpq::Control control;

 private:
  void look_in();

  PyThreadState* released_ = nullptr;
  std::chrono::steady_clock::time_point next_look_;
};

/// Returns work(control).
template <class Work>
auto run(Timeout timeout, Work work) {
  const Call call(timeout);
  return work(call.control);
}

}  // namespace bind
