% The less common predicates of library(lists) and library(pairs).

prefix(Prefix, List) :- append(Prefix, _, List).
proper_length(List, Length) :- is_list(List), length(List, Length).
is_set(List) :- is_list(List), sort(List, Set), same_length(List, Set).
selectchk(X, Xs, Y, Ys) :- select(X, Xs, Y, Ys), !.

max_member(Order, Max, [X|Xs]) :- foldl('$later'(Order), Xs, X, Max).
min_member(Order, Min, [X|Xs]) :- foldl('$earlier'(Order), Xs, X, Min).

'$later'(Order, X, Best, Next) :- ( call(Order, X, Best) -> Next = Best ; Next = X ).
'$earlier'(Order, X, Best, Next) :- ( call(Order, Best, X) -> Next = Best ; Next = X ).

clumped(Items, Counts) :-
    pairs_keys(Pairs, Items), group_pairs_by_key(Pairs, Runs), maplist('$run_length', Runs, Counts).

'$run_length'(Item-Run, Item-Count) :- length(Run, Count).

group_pairs_by_key([], []).
group_pairs_by_key([Key-Value|Pairs], [Key-[Value|Values]|Groups]) :-
    '$key_run'(Pairs, Key, Values, Rest), group_pairs_by_key(Rest, Groups).

'$key_run'(Pairs, Key, Values, Rest) :-
    (   Pairs = [Next-Value|Later], Next == Key
    ->  Values = [Value|More], '$key_run'(Later, Key, More, Rest)
    ;   Values = [], Rest = Pairs
    ).

transpose_pairs(Pairs, Transposed) :-
    pairs_keys_values(Pairs, Keys, Values), pairs_keys_values(Flipped, Values, Keys),
    keysort(Flipped, Transposed).

map_list_to_pairs(Goal, Values, Pairs) :-
    maplist(Goal, Values, Keys), pairs_keys_values(Pairs, Keys, Values).
