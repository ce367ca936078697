project('hull', 'cpp', default_options: ['cpp_std=c++20'])

executable('hull', 'hull.cpp', dependencies: dependency('clpq'))
