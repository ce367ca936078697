% Prints "ok" or "wrong" and the CPU seconds of one goal. Runs in clpq and in SWI-Prolog.

:- use_module(library(clpq)).
:- use_module(library(lists)).
:- use_module(library(apply)).

time_workload(Name) :-
    workload(Name, Goal),
    time_goal(Goal).

time_minimum(Name) :-
    lp_case(Name, Objective, Constraints, Minimum),
    time_goal((tell_each(Constraints), inf(Objective, Found), Found =:= Minimum)).

tell_each([]).
tell_each([Constraint|Constraints]) :- {Constraint}, tell_each(Constraints).

time_goal(Goal) :-
    warm_up,
    statistics(cputime, Start),
    ( call(Goal) -> Status = ok ; Status = wrong ),
    statistics(cputime, End),
    Seconds is End - Start,
    format("~w ~w~n", [Status, Seconds]).

% SWI-Prolog loads parts of its library on first use, which is not the goal's work.
warm_up :-
    \+ \+ ( {X + Y =< 3, X >= 1r2, Y >= X*Z, Z = 1}, inf(X, _), bb_inf([X], X, _) ).
