% library(aggregate), apart from aggregate_all/3.

aggregate(Spec, Goal, Result) :-
    '$aggregated'(Spec, Item), bagof(Item, Goal, Items), '$aggregate'(Spec, Item, Items, Result).

aggregate(Spec, Discriminator, Goal, Result) :-
    '$aggregated'(Spec, Item), setof(Discriminator-Item, Goal, Pairs),
    pairs_values(Pairs, Items), '$aggregate'(Spec, Item, Items, Result).

aggregate_all(Spec, Discriminator, Goal, Result) :-
    '$aggregated'(Spec, Item), findall(Discriminator-Item, Goal, Found), sort(Found, Pairs),
    pairs_values(Pairs, Items), '$aggregate'(Spec, Item, Items, Result).

'$aggregated'(Spec, Item) :- must_be(callable, Spec), term_variables(Spec, Item).

'$aggregate'(Spec, Item, Items, Result) :- aggregate_all(Spec, lists:member(Item, Items), Result).

% A template such as r(count, sum(X)) has a result of the same shape.
'$aggregate_each'(Spec, Goal, Result) :-
    term_variables(Spec, Item), findall(Item, Goal, Items),
    mapargs('$aggregate_part'(Item, Items), Spec, Result).

'$aggregate_part'(Item, Items, Spec, Result) :- '$aggregate'(Spec, Item, Items, Result).

% Each instance of Goal shares the variables that Generator does not have.
foreach(Generator, Goal) :-
    term_variables(Generator, Own), term_variables(Own-Goal, All), append(Own, Shared, All),
    findall(Own, Generator, Solutions),
    maplist('$call_instance'(Own, Shared, Goal), Solutions).

'$call_instance'(Own, Shared, Goal, Values) :-
    copy_term_nat(Own-Shared-Goal, Values-Shared-Instance), call(Instance).

free_variables(Term, Bound, Vars0, Vars) :-
    (   var(Term)
    ->  ( free_of_var(Term, Bound-Vars0) -> Vars = [Term|Vars0] ; Vars = Vars0 )
    ;   Term = (\+ _) -> Vars = Vars0
    ;   Term = Own^Inner -> free_variables(Inner, Own-Bound, Vars0, Vars)
    ;   ( Term = setof(Own, Inner, Set) ; Term = bagof(Own, Inner, Set) )
    ->  free_variables(Inner-Set, Own-Bound, Vars0, Vars)
    ;   Term =.. [_|Arguments], reverse(Arguments, Reversed),
        foldl('$argument_variables'(Bound), Reversed, Vars0, Vars)
    ).

'$argument_variables'(Bound, Term, Vars0, Vars) :- free_variables(Term, Bound, Vars0, Vars).
