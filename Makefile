# SWI-Prolog's pack_install/1 runs this file. For anything else, use scripts/ or Meson.

.PHONY: all check install clean distclean

all:
	bash scripts/pack

check:
	$(or $(SWIPL),swipl) -q --on-error=status -g "use_module(prolog/clpq_exact), use_module(library(clpq))" \
	  -g "current_prolog_flag(clpq_exact, true), {2*X = 1}, X == 1r2" -t halt

install:

clean distclean:
	rm -rf build-pack
