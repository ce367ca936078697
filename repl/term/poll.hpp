#pragma once

#include <atomic>
#include <functional>

namespace repl {

/// Raised from signal handlers when something outside the computation wants a look.
inline std::atomic<bool> attention{false};
/// Takes that look, and may throw to end the computation. It must not read terms.
inline std::function<void()> on_attention;

/// Every loop that can run long calls this.
inline void poll() {
  if (attention.load(std::memory_order_relaxed)) [[unlikely]] {
    attention = false;
    if (on_attention) on_attention();
  }
}

}  // namespace repl
