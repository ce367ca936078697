% Term expansion and grammar rules.

expand_term(Term, Expanded) :-
    (   current_predicate(term_expansion/2), call(term_expansion(Term, Found)) -> true
    ;   Found = Term
    ),
    ( is_list(Found) -> maplist('$translate', Found, Expanded) ; '$translate'(Found, Expanded) ).

'$translate'(Term, Clause) :-
    (   ( var(Term) ; Term \= (_ --> _) )
    ->  Clause = Term
    ;   Term = ((Name, Pushback) --> Body)
    ->  '$grammar'(Name, S0, S, Head), '$grammar'(Body, S0, S1, First),
        '$grammar'(Pushback, S, S1, Second),
        Clause = (Head :- First, Second)
    ;   Term = (Name --> Body),
        '$grammar'(Name, S0, S, Head), '$grammar'(Body, S0, S, Goal),
        Clause = (Head :- Goal)
    ).

'$grammar'(Var, S0, S, phrase(Var, S0, S)) :- var(Var), !.
'$grammar'((A, B), S0, S, (P, Q)) :- !, '$grammar'(A, S0, S1, P), '$grammar'(B, S1, S, Q).
'$grammar'((A -> B), S0, S, (P -> Q)) :- !, '$grammar'(A, S0, S1, P), '$grammar'(B, S1, S, Q).
'$grammar'((A ; B), S0, S, (P ; Q)) :- !, '$grammar'(A, S0, S, P), '$grammar'(B, S0, S, Q).
'$grammar'((A | B), S0, S, Goal) :- !, '$grammar'((A ; B), S0, S, Goal).
'$grammar'(\+ A, S0, S, (\+ P, S0 = S)) :- !, '$grammar'(A, S0, _, P).
'$grammar'({Goal}, S0, S, (Goal, S0 = S)) :- !.
'$grammar'(!, S0, S, (!, S0 = S)) :- !.
'$grammar'(List, S0, S, S0 = Terminals) :- is_list(List), !, append(List, S, Terminals).
'$grammar'(String, S0, S, Goal) :-
    string(String), !, string_codes(String, Codes), '$grammar'(Codes, S0, S, Goal).
'$grammar'(Name, S0, S, Goal) :-
    must_be(callable, Name), Name =.. Parts, append(Parts, [S0, S], Longer), Goal =.. Longer.

phrase(Body, List) :- phrase(Body, List, []).
phrase(Body, List, Rest) :-
    must_be(nonvar, Body), '$grammar'(Body, S0, S, Goal), S0-S = List-Rest, call(Goal).
