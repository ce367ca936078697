% The less common predicates of library(ordsets).

is_ordset(Set) :- is_list(Set), sort(Set, Sorted), Set == Sorted.
ord_empty([]).
ord_seteq(Xs, Ys) :- Xs == Ys.
ord_disjoint(Xs, Ys) :- ord_intersection(Xs, Ys, Both), Both == [].
ord_intersect(Xs, Ys) :- \+ ord_disjoint(Xs, Ys).
ord_intersect(Xs, Ys, Both) :- ord_intersection(Xs, Ys, Both).
ord_del_element(Set, X, Rest) :- ord_subtract(Set, [X], Rest).
ord_selectchk(X, Set, Rest) :-
    (   is_list(Set)
    ->  ord_memberchk(X, Set), ord_del_element(Set, X, Rest)
    ;   \+ ord_memberchk(X, Rest), ord_add_element(Rest, X, Set)
    ).

ord_union(Sets, All) :- append(Sets, Items), sort(Items, All).
ord_union(Xs, Ys, Either, New) :- ord_union(Xs, Ys, Either), ord_subtract(Ys, Xs, New).

ord_intersection([], []).
ord_intersection([Set|Sets], Common) :- foldl('$ord_common', Sets, Set, Common).
ord_intersection(Xs, Ys, Both, New) :- ord_intersection(Xs, Ys, Both), ord_subtract(Ys, Xs, New).

'$ord_common'(Xs, Ys, Both) :- ord_intersection(Xs, Ys, Both).

ord_symdiff(Xs, Ys, Difference) :-
    ord_subtract(Xs, Ys, Left), ord_subtract(Ys, Xs, Right), ord_union(Left, Right, Difference).
