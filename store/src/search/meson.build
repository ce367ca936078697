store_sources += files(
  'curves.cpp',
  'descent.cpp',
  'growth.cpp',
  'relaxation.cpp',
  'squares.cpp',
  'univariate.cpp',
)
