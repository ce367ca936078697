#include <array>

#include "dump_call.hpp"
#include "suites.hpp"
#include "support/answer_check.hpp"
#include "support/library.hpp"

namespace bench {
namespace {

using clpq::detail::Method;

struct NamedMethod {
  const char* name;
  Method method;
};

constexpr std::array methods_alone{
    NamedMethod{"local_elimination", Method::local_elimination},
    NamedMethod{"fourier_motzkin", Method::fourier_motzkin},
    NamedMethod{"incidence_elimination", Method::incidence_elimination},
    NamedMethod{"generator_conversion", Method::generator_conversion},
    NamedMethod{"vertex_growth", Method::vertex_growth},
    NamedMethod{"cone_product", Method::cone_product},
};

constexpr double raced_seconds = 1e-3;  // the report leaves out quicker cases

void time_methods(const std::string& family, const model::PolyhedronCase& input,
                  const Settings& settings) {
  // The store is built in this process, so a child first shows that it can be built in time.
  const Contender building = unchecked("tell", [&] { std::ignore = DumpCall(input); });
  if (const Result built = run_alone(building, input.name, settings.limit); !built.ok()) {
    return print_record(family, input.name, "automatic", built);
  }
  DumpCall call(input);
  if (call.is_empty()) return;
  const auto forced = [&](const char* name, Method method) {
    return Contender{name, [&call, method] { call.run(method); },
                     [&call, &input, method] {
                       return model::answer_fault(call.answer(method), input.expected);
                     }};
  };
  const std::string label = family + ' ' + input.name;
  Heat heat{input.name, {forced("automatic", Method::race)}};
  std::vector results{run_alone(heat.contenders.front(), label, settings.limit)};
  // A method that is slower than the race cannot raise the ratio. The margin is for noise.
  const double limit = results.front().ok()
                           ? std::min(settings.limit, 1.25 * results.front().seconds + 2e-3)
                           : settings.limit;
  for (const auto& [name, method] : methods_alone) {
    results.push_back(run_alone(heat.contenders.emplace_back(forced(name, method)), label, limit));
  }
  finish_heat(family, heat, results, settings.rounds);
}

}  // namespace

void race_methods(const std::string& family, const std::vector<model::PolyhedronCase>& cases,
                  const Settings& settings) {
  for (const model::PolyhedronCase& input : cases) {
    if (!settings.selects(input.name)) continue;
    const model::LibraryCall call(input);
    if (seconds_if_over(raced_seconds, [&] { call.run(); }, 10 * raced_seconds)) {
      time_methods(family, input, settings);
    }
  }
}

}  // namespace bench
