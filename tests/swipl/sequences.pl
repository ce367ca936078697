% Runs the random sequences of swipl_test.py, one line of output each, in clpq and in SWI-Prolog.

:- use_module(library(clpq)).

run_sequences(Count) :-
    Last is Count - 1,
    forall(between(0, Last, Seed), ( write(Seed), sequence(Seed), nl )).

try(Goal) :- ( call(Goal) -> write(' yes') ; write(' no') ).

show([]).
show([X|Xs]) :-
    (   number(X)
    ->  write(' ='), write(X)
    ;   ( inf(X, Least) -> true ; Least = none ),
        ( sup(X, Most) -> true ; Most = none ),
        write(' '), write(Least), write(..), write(Most)
    ),
    show(Xs).
