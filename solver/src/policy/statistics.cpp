#include <clpq/statistics.hpp>

#include <array>
#include <bit>
#include <iomanip>
#include <ostream>
#include <string>

#include "counters.hpp"

namespace clpq {

using detail::Counters;

Statistics::Statistics() : counters_(std::make_unique<Counters>()) {}

Statistics::Statistics(const Statistics& other)
    : work_(other.work_),
      counters_(std::make_unique<Counters>(*other.counters_)),
      listener_(other.listener_) {}

Statistics& Statistics::operator=(const Statistics& other) {
  if (this == &other) return *this;
  listener_ = other.listener_;
  work_ = other.work_;
  *counters_ = *other.counters_;
  return *this;
}

Statistics::~Statistics() = default;

std::vector<Statistics::Counter> Statistics::counters() const {
  using Table = std::array<detail::Counter, sizeof(Counters) / sizeof(detail::Counter)>;
  std::vector<Counter> all{{"work", work_, "small steps, each about one operation on a row"}};
  for (const auto& [name, meaning, value] : std::bit_cast<Table>(*counters_))
    all.push_back({name, value, meaning});
  return all;
}

std::optional<std::uint64_t> Statistics::value(std::string_view name) const {
  for (const Counter& counter : counters()) {
    if (counter.name == name) return counter.value;
  }
  return std::nullopt;
}

void Statistics::reset() noexcept {
  work_ = 0;
  *counters_ = {};
}

std::ostream& operator<<(std::ostream& out, const Statistics& statistics) {
  for (const auto& [name, value, meaning] : statistics.counters()) {
    if (value != 0 || name == "work")
      out << std::setw(12) << value << ' ' << name << ": " << meaning << '\n';
  }
  return out;
}

void detail::Recorder::choose(Statistics& statistics, CounterId id,
                              std::initializer_list<Words> reason) {
  Counter& counter = counters(statistics).*id;
  ++counter.value;
  if (!statistics.listener_) return;
  std::string line = std::string(counter.name) + ": ";
  for (const Words& words : reason) {
    const auto* const number = std::get_if<std::uint64_t>(&words);
    line += number != nullptr ? std::to_string(*number) : std::get<const char*>(words);
  }
  statistics.listener_(line);
}

}  // namespace clpq
