% The stock library also has the name library(clp/clpq).

:- module(clp_clpq, []).
:- reexport('../clpq').
