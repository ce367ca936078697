configure_file(input: 'dump.pl', output: 'dump.pl', copy: true, install: is_installed, install_dir: swipl_install_dir / 'clpqr')
