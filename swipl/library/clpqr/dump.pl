% library(clpqr/dump), for programs that import dump/3 from there.

:- module(clpq_dump, [dump/3, projecting_assert/1]).
:- reexport('../clpq', [dump/3]).

:- meta_predicate projecting_assert(:).

% Asserts a clause with the constraints on its variables at the start of its body.
projecting_assert(Module:Clause) :-
    copy_term(Clause, Plain, Goals),
    ( Plain = (Head :- Body) -> true ; Head = Plain, Body = true ),
    reverse(Goals, LastFirst),
    foldl([Goal, Rest, (clpq:Goal, Rest)]>>true, LastFirst, Body, Guarded),
    assertz(Module:(Head :- Guarded)).
