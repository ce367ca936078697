% library(assoc). An AVL tree is t, or t(Key, Value, Height, Left, Right).

empty_assoc(t).

is_assoc(Assoc) :- '$avl'(Assoc, _), assoc_to_keys(Assoc, Keys), is_ordset(Keys).

'$avl'(Tree, _) :- var(Tree), !, fail.
'$avl'(t, 0).
'$avl'(t(_, _, H, L, R), H) :-
    '$avl'(L, HL), '$avl'(R, HR), abs(HL - HR) =< 1, Height is max(HL, HR) + 1, H == Height.

'$must_be_assoc'(Assoc) :-
    (   var(Assoc) -> instantiation_error(Assoc)
    ;   ( Assoc = t ; Assoc = t(_, _, _, _, _) ) -> true
    ;   type_error(assoc, Assoc)
    ).

get_assoc(Key, Assoc, Value) :- '$must_be_assoc'(Assoc), '$avl_get'(Assoc, Key, Value).

'$avl_get'(t(K, V, _, L, R), Key, Value) :-
    ( Key == K -> Value = V ; Key @< K -> '$avl_get'(L, Key, Value) ; '$avl_get'(R, Key, Value) ).

get_assoc(Key, Assoc0, Old, Assoc, New) :-
    get_assoc(Key, Assoc0, Old), '$avl_put'(Assoc0, Key, New, Assoc).

gen_assoc(Key, Assoc, Value) :-
    (   ground(Key)
    ->  get_assoc(Key, Assoc, Value)
    ;   assoc_to_list(Assoc, Pairs), member(Key-Value, Pairs)
    ).

put_assoc(Key, Assoc0, Value, Assoc) :-
    '$must_be_assoc'(Assoc0), '$avl_put'(Assoc0, Key, Value, Assoc).

'$avl_put'(t, Key, Value, t(Key, Value, 1, t, t)).
'$avl_put'(t(K, V, H, L, R), Key, Value, Tree) :-
    (   Key == K -> Tree = t(K, Value, H, L, R)
    ;   Key @< K -> '$avl_put'(L, Key, Value, L1), '$avl_balance'(K, V, L1, R, Tree)
    ;   '$avl_put'(R, Key, Value, R1), '$avl_balance'(K, V, L, R1, Tree)
    ).

'$avl_height'(t, 0).
'$avl_height'(t(_, _, H, _, _), H).

'$avl_node'(K, V, L, R, t(K, V, H, L, R)) :-
    '$avl_height'(L, HL), '$avl_height'(R, HR), H is max(HL, HR) + 1.

% The heights of L and R differ by two at most.
'$avl_balance'(K, V, L, R, Tree) :-
    '$avl_height'(L, HL), '$avl_height'(R, HR),
    (   HL > HR + 1 -> '$avl_lift_left'(L, K, V, R, Tree)
    ;   HR > HL + 1 -> '$avl_lift_right'(R, K, V, L, Tree)
    ;   H is max(HL, HR) + 1, Tree = t(K, V, H, L, R)
    ).

'$avl_lift_left'(t(LK, LV, _, Outer, Inner), K, V, R, Tree) :-
    (   Inner = t(IK, IV, HI, A, B), '$avl_height'(Outer, HO), HI > HO
    ->  '$avl_node'(LK, LV, Outer, A, L1), '$avl_node'(K, V, B, R, R1),
        '$avl_node'(IK, IV, L1, R1, Tree)
    ;   '$avl_node'(K, V, Inner, R, R1), '$avl_node'(LK, LV, Outer, R1, Tree)
    ).

'$avl_lift_right'(t(RK, RV, _, Inner, Outer), K, V, L, Tree) :-
    (   Inner = t(IK, IV, HI, A, B), '$avl_height'(Outer, HO), HI > HO
    ->  '$avl_node'(K, V, L, A, L1), '$avl_node'(RK, RV, B, Outer, R1),
        '$avl_node'(IK, IV, L1, R1, Tree)
    ;   '$avl_node'(K, V, L, Inner, L1), '$avl_node'(RK, RV, L1, Outer, Tree)
    ).

del_assoc(Key, t(K, V, _, L, R), Value, Tree) :-
    (   Key == K
    ->  Value = V,
        ( del_min_assoc(R, K1, V1, R1) -> '$avl_balance'(K1, V1, L, R1, Tree) ; Tree = L )
    ;   Key @< K -> del_assoc(Key, L, Value, L1), '$avl_balance'(K, V, L1, R, Tree)
    ;   del_assoc(Key, R, Value, R1), '$avl_balance'(K, V, L, R1, Tree)
    ).

del_min_assoc(t(K, V, _, L, R), Key, Value, Tree) :-
    (   L == t
    ->  Key-Value-Tree = K-V-R
    ;   del_min_assoc(L, Key, Value, L1), '$avl_balance'(K, V, L1, R, Tree)
    ).

del_max_assoc(t(K, V, _, L, R), Key, Value, Tree) :-
    (   R == t
    ->  Key-Value-Tree = K-V-L
    ;   del_max_assoc(R, Key, Value, R1), '$avl_balance'(K, V, L, R1, Tree)
    ).

min_assoc(t(K, V, _, L, _), Key, Value) :- ( L == t -> Key-Value = K-V ; min_assoc(L, Key, Value) ).
max_assoc(t(K, V, _, _, R), Key, Value) :- ( R == t -> Key-Value = K-V ; max_assoc(R, Key, Value) ).

list_to_assoc(Pairs, Assoc) :-
    keysort(Pairs, Sorted),
    ( '$avl_of'(Sorted, Tree) -> Assoc = Tree ; domain_error(unique_key_pairs, Pairs) ).

ord_list_to_assoc(Pairs, Assoc) :-
    must_be(list, Pairs),
    ( '$avl_of'(Pairs, Tree) -> Assoc = Tree ; domain_error(key_ordered_pairs, Pairs) ).

'$avl_of'(Pairs, Tree) :-
    pairs_keys(Pairs, Keys), is_ordset(Keys), length(Pairs, N), '$avl_take'(N, Pairs, [], Tree).

'$avl_take'(0, Pairs, Pairs, t) :- !.
'$avl_take'(N, Pairs, Rest, Tree) :-
    NL is N // 2, NR is N - NL - 1,
    '$avl_take'(NL, Pairs, [K-V|Later], L), '$avl_take'(NR, Later, Rest, R),
    '$avl_node'(K, V, L, R, Tree).

assoc_to_list(Assoc, Pairs) :- '$must_be_assoc'(Assoc), '$avl_pairs'(Assoc, Pairs, []).
assoc_to_keys(Assoc, Keys) :- assoc_to_list(Assoc, Pairs), pairs_keys(Pairs, Keys).
assoc_to_values(Assoc, Values) :- assoc_to_list(Assoc, Pairs), pairs_values(Pairs, Values).

'$avl_pairs'(t, Rest, Rest).
'$avl_pairs'(t(K, V, _, L, R), Pairs, Rest) :-
    '$avl_pairs'(L, Pairs, [K-V|Later]), '$avl_pairs'(R, Later, Rest).

map_assoc(Goal, Assoc) :- assoc_to_values(Assoc, Values), maplist(Goal, Values).
map_assoc(Goal, Assoc0, Assoc) :- '$must_be_assoc'(Assoc0), '$avl_map'(Assoc0, Goal, Assoc).

'$avl_map'(t, _, t).
'$avl_map'(t(K, V, H, L, R), Goal, t(K, W, H, L1, R1)) :-
    '$avl_map'(L, Goal, L1), call(Goal, V, W), '$avl_map'(R, Goal, R1).
