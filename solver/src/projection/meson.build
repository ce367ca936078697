solver_sources += files(
  'cone_product.cpp',
  'disequations.cpp',
  'eliminator.cpp',
  'facets.cpp',
  'fourier_motzkin.cpp',
  'local_elimination.cpp',
  'long_sums.cpp',
  'project.cpp',
  'simplify.cpp',
  'through_generators.cpp',
  'vertex_growth.cpp',
)
