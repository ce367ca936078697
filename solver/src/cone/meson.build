solver_sources += files(
  'adjacency.cpp',
  'cone.cpp',
  'conversion.cpp',
  'double_description.cpp',
  'incidence_index.cpp',
  'insertion.cpp',
  'quickhull.cpp',
  'ray_table.cpp',
)
