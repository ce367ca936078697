#pragma once

#include "race.hpp"
#include "support/case_file.hpp"

namespace bench {

// Hulls and projections, beside PPL.
void race_polyhedra(const std::string& family, const std::vector<model::PolyhedronCase>& cases,
                    const Settings& settings);
// Tells and inf, beside QSopt_ex.
void race_linear_programs(const std::string& family, const std::vector<model::LpCase>& cases,
                          const Settings& settings);
// The marks, tells and undos of job-shop searches, beside Z3.
void race_searches(const Settings& settings);
// The same work at two sizes.
void race_growth(const Settings& settings);

}  // namespace bench
