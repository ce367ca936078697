#include "call.hpp"

#include <thread>

#include <clpq/statistics.hpp>

#include "module.hpp"

namespace bind {
namespace {

using Clock = std::chrono::steady_clock;

// What the `with` blocks around a call have set.
struct Settings {
  clpq::Limits limits;
  std::shared_ptr<clpq::Statistics> statistics;
};

Settings& settings() noexcept {
  static thread_local Settings own;
  return own;
}

// A block that changes this thread's settings. Only that thread may use it while it lasts.
class Block {
 public:
  void require_owner() const {
    if (outer_ && thread_ != std::this_thread::get_id())
      throw std::runtime_error("another thread is using this object");
  }
  Settings& enter() {
    if (outer_) throw std::runtime_error("this object is already in a with block");
    outer_ = settings();
    thread_ = std::this_thread::get_id();
    return settings();
  }
  void leave() {
    require_owner();
    if (outer_) settings() = *std::exchange(outer_, std::nullopt);
  }

 private:
  std::optional<Settings> outer_;
  std::thread::id thread_;
};

struct LimitsBlock {
  clpq::Limits limits;
  Block block{};
};

struct StatisticsBlock {
  std::shared_ptr<clpq::Statistics> statistics = std::make_shared<clpq::Statistics>();
  std::shared_ptr<std::vector<std::string>> choices = std::make_shared<std::vector<std::string>>();
  Block block;
};

}  // namespace

Call::Call(Timeout timeout) {
  constexpr double longest = 1e9;  // Seconds that the clock can still add.
  constexpr std::uint32_t steps_with_gil = 1024;
  const Settings& own = settings();
  control.limits = own.limits;
  control.statistics = own.statistics.get();
  control.progress_interval = steps_with_gil;
  control.progress = [this](const clpq::Progress&) { look_in(); };
  if (!timeout) return;
  if (!(*timeout >= 0))
    throw py::value_error("a timeout is a number of seconds that is not negative");
  control.deadline = Clock::now() + std::chrono::duration_cast<Clock::duration>(
                                        std::chrono::duration<double>(std::min(*timeout, longest)));
}

Call::~Call() {
  if (released_ != nullptr) PyEval_RestoreThread(released_);
}

// What a signal handler raises ends the call, with the GIL held.
void Call::look_in() {
  if (released_ != nullptr) {
    if (Clock::now() < next_look_) return;
    PyEval_RestoreThread(std::exchange(released_, nullptr));
  }
  if (PyErr_CheckSignals() != 0) throw py::error_already_set();
  released_ = PyEval_SaveThread();
  next_look_ = Clock::now() + std::chrono::milliseconds(20);
}

void define_settings(py::module_& module) {
  using py::arg;
  const clpq::Limits usual;
  py::class_<LimitsBlock>(
      module, "Limits",
      "In a with block, sets the sizes past which this thread's calls raise LimitExceeded.")
      .def(py::init([](std::size_t bits, std::size_t terms, std::size_t size, std::size_t bytes) {
             return LimitsBlock{{bits, terms, size, bytes}};
           }),
           py::kw_only(), arg("number_bits") = usual.number_bits,
           arg("polynomial_terms") = usual.polynomial_terms,
           arg("projection_size") = usual.projection_size, arg("search_bytes") = usual.search_bytes)
      .def("__enter__", [](LimitsBlock& self) { self.block.enter().limits = self.limits; })
      .def("__exit__", [](LimitsBlock& self, const py::args&) { self.block.leave(); });

  py::class_<StatisticsBlock>(module, "Statistics",
                              "In a with block, counts what this thread's calls do. With trace, it "
                              "also lists each choice of a method.")
      .def(py::init([](bool trace) {
             StatisticsBlock made;
             if (trace)
               made.statistics->trace([choices = made.choices](std::string_view line) {
                 choices->emplace_back(line);
               });
             return made;
           }),
           py::kw_only(), arg("trace") = false)
      .def("__enter__",
           [](const py::object& self) {
             auto& own = self.cast<StatisticsBlock&>();
             own.block.enter().statistics = own.statistics;
             return self;
           })
      .def("__exit__", [](StatisticsBlock& self, const py::args&) { self.block.leave(); })
      .def_property_readonly(
          "counters",
          [](const StatisticsBlock& self) {
            self.block.require_owner();
            py::dict counters;
            for (const auto& each : self.statistics->counters())
              counters[py::str(std::string(each.name))] = each.value;
            return counters;
          },
          "Each counter by name. The names may change between releases, except for 'work'.")
      .def_property_readonly(
          "choices",
          [](const StatisticsBlock& self) { return self.block.require_owner(), *self.choices; },
          "The trace: one line for each choice, with its reason.");
}

}  // namespace bind
