% Runs seeded random goals that mix constraints with the rest of Prolog, and prints what they mean.
% Any library(clpq) must print the same.

:- use_module(library(clpq)).
:- dynamic kept/1.

run_mixed(Count) :-
    forall(between(1, Count, Seed),
           (   set_random(seed(Seed)),
               length(Vars, 4), length(Steps, 9), maplist(step(2, Vars), Steps),
               write(Seed),
               \+ \+ ( maplist(try, Steps), show(Vars) ),
               nl
           )).

try(Goal) :- ( catch(Goal, stop, write(' caught')) -> write(' yes') ; write(' no') ).

% Each variable's range, and that of its difference from the next.
show([]).
show([X|Xs]) :- range(X), ( Xs = [Y|_] -> range(X - Y) ; true ), show(Xs).

range(Expr) :-
    ( \+ \+ ( inf(Expr, Least), write(' '), write(Least) ) -> true ; write(' -') ),
    ( \+ \+ ( sup(Expr, Most), write(' '), write(Most) ) -> true ; write(' +') ).

% A plain copy of a variable of the stock library stays entangled with its original. So on that
% library a copy goes through copy_term/3, which is what it should mean.
packed(Term, Box) :-
    ( current_prolog_flag(clpq_exact, true) -> Box = Term-[] ; copy_term(Term, Plain, Goals), Box = Plain-Goals ).
unpacked(Term-Goals, Term) :- maplist(call, Goals).
copy(Term, Copy) :- packed(Term, Box), copy_term(Box, Other), unpacked(Other, Copy).

constraint(Vars, Constraint) :-
    random_select(X, Vars, Others), random_member(Y, Others),
    random_between(1, 2, A), random_between(-2, 2, B), random_between(-4, 4, C),
    random_member(Relation, [=<, >=, =<, >=, =<, >=, =]),
    Constraint =.. [Relation, A*X + B*Y, C].

step(Depth, Vars, Goal) :-
    random_select(X, Vars, Others), random_member(Y, Others),
    constraint(Vars, C), constraint(Vars, D), random_between(-3, 3, N),
    (   Depth > 0
    ->  Less is Depth - 1, step(Less, Vars, A), step(Less, Vars, B),
        Nested = [ (A, B), ( A, fail ; B ), \+ A, ( A -> B ; true ), (A, throw(stop)),
                   forall(( A ; B ), range(X)) ]
    ;   Nested = []
    ),
    random_member(Goal,
                  [ {C}, {C}, {C}, {C, D}, {X >= N}, {X =< N}, X = N, X = Y, entailed(C),
                    ( copy(X-Y, P-Q), {P >= N}, range(Q) ),
                    ( copy(X, P), {P = Y} ), ( copy(X, P), {P >= N}, copy(X, Q), range(Q) ), ( copy(X, P), P = Y ),
                    ( findall(Box, ( ( {C} ; {D} ), packed(X, Box) ), [First|_]), unpacked(First, P), range(P) ),
                    ( packed(X, Box), nb_setval(kept, Box), {C}, nb_getval(kept, Again), unpacked(Again, P), range(P) ),
                    ( copy_term(X-Y, Plain, Goals), assertz(kept(Plain-Goals)), retract(kept((P-Q)-Again)),
                      maplist(call, Again), range(P + Q) ),
                    ( {P >= N}, freeze(P, {C}), {P =< N} ),
                    ( dif(P, N), {P >= N}, \+ {P =< N}, {P = N + 1} ),
                    ( inf(P*X, Least), P = 2, write(' '), write(Least) )
                  | Nested ]).
