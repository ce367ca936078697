solver_sources += files(
  'adjacency.cpp',
  'cone.cpp',
  'disequations.cpp',
  'double_description.cpp',
  'eliminator.cpp',
  'fourier_motzkin.cpp',
  'long_sums.cpp',
  'project.cpp',
  'race.cpp',
  'ray_table.cpp',
  'redundancy.cpp',
  'vertex_growth.cpp',
)
