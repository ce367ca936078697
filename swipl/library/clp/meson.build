configure_file(input: 'clpq.pl', output: 'clpq.pl', copy: true, install: is_installed, install_dir: swipl_install_dir / 'clp')
