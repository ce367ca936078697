# The Prolog hosts link this. It sees the library's installed headers only, and is not installed.
terms_include = include_directories('include')
terms_dep = declare_dependency(
  include_directories: terms_include,
  dependencies: clpq_dep,
  link_with: static_library(
    'clpq-terms',
    'src/chain.cpp',
    include_directories: terms_include,
    implicit_include_directories: false,
    dependencies: clpq_dep,
    build_by_default: false,
  ),
)
