swipl_sources = files(
  'src/builder.cpp',
  'src/parser.cpp',
  'src/polyhedra.cpp',
  'src/prolog.cpp',
  'src/settle.cpp',
  'src/store.cpp',
  'src/vocabulary.cpp',
)
swipl_install_dir = get_option('libdir') / 'clpq' / 'swipl'
subdir('library')
