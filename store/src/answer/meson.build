store_sources += files(
  'dump.cpp',
  'ordering.cpp',
  'project_nonlinear.cpp',
)
