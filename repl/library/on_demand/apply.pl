% The less common predicates of library(apply).

convlist(Goal, Xs, Ys) :- foldl('$convert'(Goal), Xs, Ys, []).

'$convert'(Goal, X, Ys, Rest) :- ( call(Goal, X, Y) -> Ys = [Y|Rest] ; Ys = Rest ).

partition(Goal, List, Less, Equal, Greater) :-
    foldl('$place'(Goal), List, Less-Equal-Greater, []-[]-[]).

'$place'(Goal, X, Lists, Ls-Es-Gs) :-
    call(Goal, X, Order),
    (   Order == (<) -> Lists = [X|Ls]-Es-Gs
    ;   Order == (=) -> Lists = Ls-[X|Es]-Gs
    ;   Order == (>) -> Lists = Ls-Es-[X|Gs]
    ;   must_be(atom, Order), domain_error(oneof([<, =, >]), Order)
    ).

foldl(Goal, As, Bs, Cs, Ds, V0, V) :- '$fold'(As, Bs, Cs, Ds, Goal, V0, V).
'$fold'([], [], [], [], _, V, V).
'$fold'([A|As], [B|Bs], [C|Cs], [D|Ds], Goal, V0, V) :-
    call(Goal, A, B, C, D, V0, V1), '$fold'(As, Bs, Cs, Ds, Goal, V1, V).

% The state of each fold is the part of the result that starts with the latest value.
scanl(Goal, As, V0, [V0|Vs]) :- foldl('$scan'(Goal), As, [V0|Vs], [_]).
scanl(Goal, As, Bs, V0, [V0|Vs]) :- foldl('$scan'(Goal), As, Bs, [V0|Vs], [_]).
scanl(Goal, As, Bs, Cs, V0, [V0|Vs]) :- foldl('$scan'(Goal), As, Bs, Cs, [V0|Vs], [_]).
scanl(Goal, As, Bs, Cs, Ds, V0, [V0|Vs]) :- foldl('$scan'(Goal), As, Bs, Cs, Ds, [V0|Vs], [_]).

'$scan'(Goal, A, [U, V|Vs], [V|Vs]) :- call(Goal, A, U, V).
'$scan'(Goal, A, B, [U, V|Vs], [V|Vs]) :- call(Goal, A, B, U, V).
'$scan'(Goal, A, B, C, [U, V|Vs], [V|Vs]) :- call(Goal, A, B, C, U, V).
'$scan'(Goal, A, B, C, D, [U, V|Vs], [V|Vs]) :- call(Goal, A, B, C, D, U, V).
