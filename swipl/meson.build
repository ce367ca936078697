swipl_sources = files(
  'src/allocator.cpp',
  'src/batches.cpp',
  'src/bridge.cpp',
  'src/polyhedra.cpp',
  'src/prolog.cpp',
  'src/settle.cpp',
  'src/statistics.cpp',
  'src/store.cpp',
)
swipl_exports = meson.current_source_dir() / 'clpq4pl.map'
swipl_install_dir = get_option('libdir') / 'clpq' / 'swipl'
subdir('library')
