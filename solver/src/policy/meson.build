solver_sources += files('race.cpp', 'statistics.cpp')
