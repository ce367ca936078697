% library(random), apart from random/1 and random_between/3.

random(Low, High, X) :-
    must_be(number, Low), must_be(number, High),
    (   integer(Low), integer(High)
    ->  Low < High, X is Low + random(High - Low)
    ;   X is Low + (High - Low) * random_float
    ).

maybe :- random(2) =:= 0.
maybe(Probability) :-
    (   Probability >= 0, Probability =< 1
    ->  random_float < Probability
    ;   domain_error(probability, Probability)
    ).
maybe(K, N) :-
    must_be(nonneg, K), must_be(nonneg, N),
    ( K =< N -> random(N) < K ; domain_error(not_less_than_zero, N - K) ).

random_member(X, List) :-
    must_be(list, List), length(List, N), random_between(1, N, I), nth1(I, List, X).

random_select(X, List, Rest) :-
    ( is_list(List) -> length(List, N) ; must_be(list, Rest), length([_|Rest], N) ),
    random_between(1, N, I), nth1(I, List, X, Rest), !.

random_permutation(Xs, Ys) :- ( is_list(Xs) -> '$shuffle'(Xs, Ys) ; '$shuffle'(Ys, Xs) ).

'$shuffle'(Xs, Ys) :-
    must_be(list, Xs), map_list_to_pairs('$random_key', Xs, Pairs),
    keysort(Pairs, Sorted), pairs_values(Sorted, Ys).

'$random_key'(_, Key) :- Key is random_float.

random_perm2(A, B, X, Y) :- ( maybe -> X-Y = A-B ; X-Y = B-A ).

random_subseq(List, Taken, Rest) :-
    (   is_list(List)
    ->  partition('$by_chance'(0.5), List, Taken, Rest)
    ;   must_be(list, Taken), must_be(list, Rest),
        length(Taken, K), length(Rest, M), '$interleave'(K, M, Taken, Rest, List)
    ).

'$interleave'(K, M, Xs, Ys, List) :-
    (   K =:= 0 -> List = Ys
    ;   random(K + M) < K
    ->  Xs = [X|More], List = [X|Tail], J is K - 1, '$interleave'(J, M, More, Ys, Tail)
    ;   Ys = [Y|More], List = [Y|Tail], J is M - 1, '$interleave'(K, J, Xs, More, Tail)
    ).

random_numlist(Probability, Low, High, List) :-
    findall(X, ( between(Low, High, X), '$by_chance'(Probability, X) ), List).

'$by_chance'(Probability, _) :- maybe(Probability).

randseq(K, N, List) :- randset(K, N, Set), '$shuffle'(Set, List).

% Floyd's method draws K numbers, however large N is.
randset(K, N, Set) :-
    must_be(nonneg, K), K =< N, First is N - K + 1,
    findall(Top, between(First, N, Top), Tops), foldl('$draw', Tops, t, Drawn),
    assoc_to_keys(Drawn, Set).

'$draw'(Top, Drawn0, Drawn) :-
    random_between(1, Top, X), ( get_assoc(X, Drawn0, _) -> New = Top ; New = X ),
    put_assoc(New, Drawn0, true, Drawn).
