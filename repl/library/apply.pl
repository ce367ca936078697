% Applying a closure along lists. Each helper takes a list first, to be indexed on it.

maplist(Goal, As) :- '$map'(As, Goal).
'$map'([], _).
'$map'([A|As], Goal) :- call(Goal, A), '$map'(As, Goal).

maplist(Goal, As, Bs) :- '$map'(As, Bs, Goal).
'$map'([], [], _).
'$map'([A|As], [B|Bs], Goal) :- call(Goal, A, B), '$map'(As, Bs, Goal).

maplist(Goal, As, Bs, Cs) :- '$map'(As, Bs, Cs, Goal).
'$map'([], [], [], _).
'$map'([A|As], [B|Bs], [C|Cs], Goal) :-
    call(Goal, A, B, C), '$map'(As, Bs, Cs, Goal).

maplist(Goal, As, Bs, Cs, Ds) :- '$map'(As, Bs, Cs, Ds, Goal).
'$map'([], [], [], [], _).
'$map'([A|As], [B|Bs], [C|Cs], [D|Ds], Goal) :-
    call(Goal, A, B, C, D), '$map'(As, Bs, Cs, Ds, Goal).

foldl(Goal, As, V0, V) :- '$fold'(As, Goal, V0, V).
'$fold'([], _, V, V).
'$fold'([A|As], Goal, V0, V) :- call(Goal, A, V0, V1), '$fold'(As, Goal, V1, V).

foldl(Goal, As, Bs, V0, V) :- '$fold'(As, Bs, Goal, V0, V).
'$fold'([], [], _, V, V).
'$fold'([A|As], [B|Bs], Goal, V0, V) :-
    call(Goal, A, B, V0, V1), '$fold'(As, Bs, Goal, V1, V).

foldl(Goal, As, Bs, Cs, V0, V) :- '$fold'(As, Bs, Cs, Goal, V0, V).
'$fold'([], [], [], _, V, V).
'$fold'([A|As], [B|Bs], [C|Cs], Goal, V0, V) :-
    call(Goal, A, B, C, V0, V1), '$fold'(As, Bs, Cs, Goal, V1, V).

include(Goal, List, Included) :- '$split'(List, Goal, Included, _).
exclude(Goal, List, Excluded) :- '$split'(List, Goal, _, Excluded).
partition(Goal, List, Included, Excluded) :- '$split'(List, Goal, Included, Excluded).

'$split'([], _, [], []).
'$split'([X|Xs], Goal, Yes, No) :-
    (   call(Goal, X)
    ->  Yes = [X|More], '$split'(Xs, Goal, More, No)
    ;   No = [X|More], '$split'(Xs, Goal, Yes, More)
    ).

% Lambda expressions: Free/[X, Y]>>Body.

'>>'(Params, Body) :- '$lambda'(Params, Body, []).
'>>'(Params, Body, A) :- '$lambda'(Params, Body, [A]).
'>>'(Params, Body, A, B) :- '$lambda'(Params, Body, [A, B]).
'>>'(Params, Body, A, B, C) :- '$lambda'(Params, Body, [A, B, C]).
'>>'(Params, Body, A, B, C, D) :- '$lambda'(Params, Body, [A, B, C, D]).
'>>'(Params, Body, A, B, C, D, E) :- '$lambda'(Params, Body, [A, B, C, D, E]).

'$lambda'(Head, Body, Arguments) :-
    ( nonvar(Head), Head = Free/Params -> true ; Free = [], Params = Head ),
    copy_term_nat(Free-Params-Body, Free-Own-Goal),
    '$bind_parameters'(Own, Arguments, Extra),
    apply(Goal, Extra).

'$bind_parameters'([Param|Params], [Argument|Arguments], Extra) :- !,
    Param = Argument,
    '$bind_parameters'(Params, Arguments, Extra).
'$bind_parameters'(Params, Extra, Extra) :-
    ( Params == [] -> true ; domain_error(lambda_parameters, Params) ).
