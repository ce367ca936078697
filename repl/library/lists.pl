% Lists, pairs and ordered sets.

append([], Ys, Ys).
append([X|Xs], Ys, [X|Zs]) :- append(Xs, Ys, Zs).

append(Lists, All) :- must_be(list, Lists), '$append_all'(Lists, All).

'$append_all'([], []).
'$append_all'([List|Lists], All) :- append(List, Rest, All), '$append_all'(Lists, Rest).

% Looking one item ahead leaves no choice point on the last.
member(X, [First|Rest]) :- '$member'(Rest, First, X).

'$member'(_, X, X).
'$member'([Next|Rest], _, X) :- '$member'(Rest, Next, X).

memberchk(X, List) :- member(X, List), !.

nth0(Index, List, Item) :- '$nth'(0, Index, List, Item).
nth1(Index, List, Item) :- '$nth'(1, Index, List, Item).

nth0(Index, List, Item, Rest) :- '$nth'(0, Index, List, Item, Rest).
nth1(Index, List, Item, Rest) :- '$nth'(1, Index, List, Item, Rest).

'$nth'(Base, Index, List, Item) :-
    (   var(Index)
    ->  List = [First|Rest], '$numbered'(Rest, First, Base, Index, Item)
    ;   must_be(integer, Index), Skip is Index - Base, Skip >= 0, '$drop'(Skip, List, [Item|_])
    ).

'$nth'(Base, Index, List, Item, Rest) :-
    (   var(Index)
    ->  true
    ;   must_be(integer, Index), Skip is Index - Base, Skip >= 0, length(Front, Skip)
    ),
    ( is_list(List) -> append(Front, [Item|Back], List), append(Front, Back, Rest)
    ; append(Front, Back, Rest), append(Front, [Item|Back], List)
    ),
    length(Front, Skip),
    Index is Skip + Base.

'$numbered'(_, Item, Index, Index, Item).
'$numbered'([Next|Rest], _, N, Index, Item) :- M is N + 1, '$numbered'(Rest, Next, M, Index, Item).

'$drop'(0, List, Rest) :- !, Rest = List.
'$drop'(N, [_|List], Rest) :- M is N - 1, '$drop'(M, List, Rest).

last([X|Xs], Last) :- '$last'(Xs, X, Last).

'$last'([], Last, Last).
'$last'([X|Xs], _, Last) :- '$last'(Xs, X, Last).

% The second argument bounds the search when the first is unknown.
reverse(Xs, Ys) :- '$reverse'(Xs, Ys, [], Ys).

'$reverse'([], [], Ys, Ys).
'$reverse'([X|Xs], [_|Bound], Done, Ys) :- '$reverse'(Xs, Bound, [X|Done], Ys).

same_length([], []).
same_length([_|Xs], [_|Ys]) :- same_length(Xs, Ys).

nextto(X, Y, List) :- append(_, [X, Y|_], List).

select(X, [First|Rest], Others) :- '$select'(Rest, First, X, Others).

'$select'(Rest, X, X, Rest).
'$select'([Next|Rest], First, X, [First|Others]) :- '$select'(Rest, Next, X, Others).

select(X, [X|Rest], Y, [Y|Rest]).
select(X, [Z|Xs], Y, [Z|Ys]) :- select(X, Xs, Y, Ys).

selectchk(X, List, Others) :- select(X, List, Found), !, Others = Found.

permutation(Xs, Ys) :-
    ( is_list(Ys) -> same_length(Ys, Xs) ; same_length(Xs, Ys) ), '$permute'(Xs, Ys).

'$permute'([], []).
'$permute'([X|Xs], [Y|Ys]) :- '$select'(Xs, X, Y, Rest), '$permute'(Rest, Ys).

flatten(Nested, Flat) :- '$flatten'(Nested, Found, []), Flat = Found.

'$flatten'(X, Flat, Rest) :-
    (   X == [] -> Flat = Rest
    ;   nonvar(X), X = [Head|Tail] -> '$flatten'(Head, Flat, Middle), '$flatten'(Tail, Middle, Rest)
    ;   Flat = [X|Rest]
    ).

sum_list(Xs, Sum) :- '$sum'(Xs, 0, Sum).
sumlist(Xs, Sum) :- '$sum'(Xs, 0, Sum).

'$sum'([], Sum, Sum).
'$sum'([X|Xs], Sum0, Sum) :- Sum1 is Sum0 + X, '$sum'(Xs, Sum1, Sum).

max_list([X|Xs], Max) :- foldl('$larger', Xs, X, Max).
min_list([X|Xs], Min) :- foldl('$smaller', Xs, X, Min).

'$larger'(X, Y, Z) :- Z is max(Y, X).
'$smaller'(X, Y, Z) :- Z is min(Y, X).

% Sorting

sort(List, Set) :- sort(0, @<, List, Set).
msort(List, Sorted) :- sort(0, @=<, List, Sorted).

keysort(Pairs, Sorted) :-
    must_be(list, Pairs),
    (   member(Pair, Pairs), \+ ( must_be(nonvar, Pair), Pair = _-_ )
    ->  type_error(pair, Pair)
    ;   true
    ),
    sort(1, @=<, Pairs, Sorted).

max_member(Max, List) :- sort(0, @>=, List, [Max|_]).
min_member(Min, List) :- sort(0, @=<, List, [Min|_]).

predsort(Order, List, Sorted) :-
    length(List, Length),
    (   Length < 2
    ->  Sorted = List
    ;   Half is Length // 2, length(Front, Half), append(Front, Back, List),
        predsort(Order, Front, Xs), predsort(Order, Back, Ys), '$merge'(Xs, Ys, Order, Sorted)
    ).

'$merge'([], Ys, _, Zs) :- !, Zs = Ys.
'$merge'(Xs, [], _, Zs) :- !, Zs = Xs.
'$merge'([X|Xs], [Y|Ys], Order, Zs) :-
    call(Order, Result, X, Y), !,
    (   Result = (<) -> Zs = [X|Rest], '$merge'(Xs, [Y|Ys], Order, Rest)
    ;   Result = (>) -> Zs = [Y|Rest], '$merge'([X|Xs], Ys, Order, Rest)
    ;   Result = (=), '$merge'([X|Xs], Ys, Order, Zs)
    ).

% Sets

delete(List, Unwanted, Rest) :- exclude('$unifiable'(Unwanted), List, Rest).
subtract(Xs, Ys, Rest) :- exclude('$in'(Ys), Xs, Rest).
intersection(Xs, Ys, Both) :- include('$in'(Ys), Xs, Both).
union(Xs, Ys, Either) :- subtract(Xs, Ys, Own), append(Own, Ys, Either).
subset(Xs, Ys) :- maplist('$in'(Ys), Xs).

'$unifiable'(X, Y) :- \+ X \= Y.
'$in'(List, X) :- memberchk(X, List).

list_to_set(List, Set) :-
    must_be(list, List),
    foldl('$with_position', List, Pairs, 0, _),
    sort(1, @<, Pairs, Distinct),
    sort(2, @<, Distinct, InOrder),
    pairs_keys(InOrder, Set).

'$with_position'(X, X-N, N, M) :- M is N + 1.

list_to_ord_set(List, Set) :- sort(List, Set).
ord_memberchk(X, Set) :- member(Y, Set), X == Y, !.
ord_union(Xs, Ys, Either) :- append(Xs, Ys, All), sort(All, Either).
ord_add_element(Set, X, Larger) :- sort([X|Set], Larger).
ord_subset(Xs, Ys) :- ord_subtract(Xs, Ys, []).
ord_intersection(Xs, Ys, Both) :- ord_subtract(Xs, Ys, Own), ord_subtract(Xs, Own, Both).

ord_subtract([], _, Rest) :- !, Rest = [].
ord_subtract(Xs, [], Rest) :- !, Rest = Xs.
ord_subtract([X|Xs], [Y|Ys], Rest) :-
    (   X @< Y -> Rest = [X|More], ord_subtract(Xs, [Y|Ys], More)
    ;   X == Y -> ord_subtract(Xs, Ys, Rest)
    ;   ord_subtract([X|Xs], Ys, Rest)
    ).

% Pairs

pairs_keys_values(Pairs, Keys, Values) :-
    (   nonvar(Pairs) -> maplist('$pair', Pairs, Keys, Values)
    ;   nonvar(Keys) -> same_length(Keys, Pairs), maplist('$pair', Pairs, Keys, Values)
    ;   same_length(Values, Pairs), maplist('$pair', Pairs, Keys, Values)
    ).

pairs_keys(Pairs, Keys) :- pairs_keys_values(Pairs, Keys, _).
pairs_values(Pairs, Values) :- pairs_keys_values(Pairs, _, Values).

'$pair'(Key-Value, Key, Value).
