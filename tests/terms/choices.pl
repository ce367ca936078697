% A projection in which the solver has a method to choose: that for hidden disequations.

make_choices :-
    numlist(1, 12, Is), foldl(add_hidden(X), Is, [X >= 0, X =< 1], Cs), project([X], Cs, _).

add_hidden(X, I, Cs, [H >= X, H =< 2*X + I, 2*H =\= 3*X + 1|Cs]).
