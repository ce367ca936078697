% Control, errors and the predicates that collect solutions.
%
% A library clause sees only the library, but a goal that it hands to call/N sees the program's
% definitions first. So such a goal has a name that starts with $, or the prefix lists:.

:- '$protect'([
    (',')/2, (;)/2, ('|')/2, (->)/2, (*->)/2, (\+)/1, !/0, true/0, fail/0, false/0, {}/1,
    call/1, call/2, call/3, call/4, call/5, call/6, call/7, call/8, catch/3, throw/1, once/1,
    repeat/0, halt/0, halt/1, findall/3, bagof/3, setof/3, (=)/2, (\=)/2, (==)/2, (\==)/2, (@<)/2,
    (@>)/2, (@=<)/2, (@>=)/2, compare/3, (is)/2, (=:=)/2, (=\=)/2, (<)/2, (>)/2, (=<)/2, (>=)/2,
    var/1, nonvar/1, atom/1, number/1, integer/1, float/1, atomic/1, compound/1, callable/1,
    ground/1, functor/3, arg/3, (=..)/2, copy_term/2, term_variables/2, sort/2, keysort/2,
    asserta/1, assertz/1, retract/1, retractall/1, clause/2, op/3, atom_codes/2, atom_chars/2,
    atom_length/2, atom_concat/3, sub_atom/5, write/1, writeq/1, nl/0]).

false :- fail.

repeat.
repeat :- repeat.

once(Goal) :- call(Goal), !.

ignore(Goal) :- ( call(Goal) -> true ; true ).

not(Goal) :- \+ Goal.

forall(Condition, Action) :- \+ ( Condition, \+ Action ).

X \= Y :- \+ X = Y.

X \=@= Y :- \+ X =@= Y.

apply(Closure, Arguments) :- Goal =.. [call, Closure|Arguments], call(Goal).

% However Goal ends, the alternative '$cleanup' runs once: on backtracking, or on a cut.
setup_call_cleanup(Setup, Goal, Cleanup) :-
    once(Setup),
    (   '$choices'(Before),
        catch(Goal, Ball, true),
        '$choices'(After),
        (   nonvar(Ball) -> !, throw(Ball)
        ;   Before == After -> !
        ;   true
        )
    ;   '$cleanup'(ignore(Cleanup))
    ).

'$cleanup'(Goal) :- system:Goal, fail.

call_cleanup(Goal, Cleanup) :- setup_call_cleanup(true, Goal, Cleanup).

% Errors

type_error(Type, Culprit) :- throw(error(type_error(Type, Culprit), _)).
domain_error(Domain, Culprit) :- throw(error(domain_error(Domain, Culprit), _)).
existence_error(Kind, Culprit) :- throw(error(existence_error(Kind, Culprit), _)).
instantiation_error(_) :- throw(error(instantiation_error, _)).

assertion(Goal) :- ( \+ Goal -> throw(error(assertion_failed(Goal), _)) ; true ).

must_be(Type, X) :- var(X), Type \== var, Type \== any, !, instantiation_error(X).
must_be(list, X) :- !,
    '$list_tail'(X, Tail),
    ( Tail == [] -> true ; var(Tail) -> instantiation_error(X) ; type_error(list, X) ).
must_be(list(Type), Xs) :- !, must_be(list, Xs), \+ ( member(X, Xs), \+ must_be(Type, X) ).
must_be(var, X) :- nonvar(X), !, throw(error(uninstantiation_error(X), _)).
must_be(ground, X) :- \+ ground(X), !, instantiation_error(X).
must_be(Type, X) :-
    (   '$type_test'(Type, X, Test)
    ->  ( system:Test -> true ; type_error(Type, X) )
    ;   existence_error(type, Type)
    ).

'$type_test'(any, _, true).
'$type_test'(boolean, X, memberchk(X, [true, false])).
'$type_test'(nonneg, X, (integer(X), X >= 0)).
'$type_test'(positive_integer, X, (integer(X), X > 0)).
'$type_test'(Type, X, Test) :-
    memberchk(Type, [var, nonvar, ground, atom, atomic, callable, compound, string, number,
                     integer, rational, float]),
    Test =.. [Type, X].

% All solutions

findall(Template, Goal, List) :- findall(Template, Goal, List, []).

findall(Template, Goal, List, Tail) :-
    '$open_bag',
    (   call(Goal), '$add_to_bag'(Template), fail
    ;   '$close_bag'(List, Tail)
    ).

_^Goal :- call(Goal).

bagof(Template, Quantified, Bag) :-
    '$unquantified'(Quantified, Goal, Template, Bound),
    term_variables(Bound, BoundVars),
    term_variables(BoundVars-Goal, AllVars),
    append(BoundVars, Free, AllVars),
    findall(Free-Template, Goal, Pairs),
    keysort(Pairs, Sorted),
    '$witness_group'(Sorted, Free, Bag).

setof(Template, Goal, Set) :- bagof(Template, Goal, Bag), sort(Bag, Set).

'$unquantified'(Term, Goal, Bound0, Bound) :-
    (   nonvar(Term), Term = Vars^Inner
    ->  '$unquantified'(Inner, Goal, Vars-Bound0, Bound)
    ;   Goal = Term, Bound = Bound0
    ).

'$witness_group'([Witness-Item|Pairs], Free, Bag) :-
    '$same_witness'(Pairs, Witness, Items, Others),
    (   Others == []
    ->  Free-Bag = Witness-[Item|Items]
    ;   ( Free-Bag = Witness-[Item|Items] ; '$witness_group'(Others, Free, Bag) )
    ).

% Sorting brings equal witnesses together, but not those that differ only in their variables.
'$same_witness'([], _, [], []).
'$same_witness'([Key-Item|Pairs], Witness, Items, Others) :-
    (   ( Key == Witness ; Key =@= Witness )
    ->  Key = Witness, Items = [Item|More], '$same_witness'(Pairs, Witness, More, Others)
    ;   ground(Witness)
    ->  Items = [], Others = [Key-Item|Pairs]
    ;   Others = [Key-Item|More], '$same_witness'(Pairs, Witness, Items, More)
    ).

aggregate_all(Spec, _, _) :- var(Spec), !, instantiation_error(Spec).
aggregate_all(count, Goal, Count) :- !, findall(x, Goal, Xs), length(Xs, Count).
aggregate_all(sum(X), Goal, Sum) :- !, findall(X, Goal, Xs), sum_list(Xs, Sum).
aggregate_all(bag(X), Goal, Bag) :- !, findall(X, Goal, Bag).
aggregate_all(set(X), Goal, Set) :- !, findall(X, Goal, Xs), sort(Xs, Set).
aggregate_all(max(X), Goal, Max) :- !, '$best'(@>=, X, _, Goal, Max-_).
aggregate_all(min(X), Goal, Min) :- !, '$best'(@=<, X, _, Goal, Min-_).
aggregate_all(max(X, Witness), Goal, max(Max, At)) :- !, '$best'(@>=, X, Witness, Goal, Max-At).
aggregate_all(min(X, Witness), Goal, min(Min, At)) :- !, '$best'(@=<, X, Witness, Goal, Min-At).
aggregate_all(Spec, Goal, Result) :-
    compound(Spec), \+ ( arg(_, Spec, Part), \+ callable(Part) ), !,
    '$aggregate_each'(Spec, Goal, Result).
aggregate_all(Spec, _, _) :- domain_error(aggregate_specification, Spec).

'$best'(Order, X, Witness, Goal, Best) :-
    findall(Key-Witness, ( Goal, catch(Key is X, error(type_error(_, _), _), Key = X) ), Pairs),
    sort(1, Order, Pairs, [Best|_]).
