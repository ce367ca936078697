test(
  'layers',
  find_program('python3'),
  args: [files('layers_test.py'), meson.project_source_root(), meson.project_build_root()],
  protocol: 'tap',
  suite: 'unit',
)
