% Loads library(clpq) on first use.

:- autoload(library(clpq), [{}/1]).

half(X) :- {2*X = 1}.
