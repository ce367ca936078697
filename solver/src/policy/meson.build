solver_sources += files('statistics.cpp')
