#pragma once

#include <functional>

#include "job.hpp"
#include "project.hpp"

namespace clpq::detail {

/// The facets of the projection of a system that the methods of projector.hpp take.
Rows find_facets(const System& system, Method method, Monitor& monitor);

/// Runs `work`, which cannot pause, and gives turns to `rival` from inside it. Returns true if the
/// rival ended first and has_won() then said so; `work` is then abandoned.
[[nodiscard]] bool is_overtaken(const std::function<void()>& work, Job rival,
                                const std::function<bool()>& has_won, bool is_favourite,
                                std::size_t size, Monitor& monitor);

}  // namespace clpq::detail
