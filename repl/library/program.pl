% The program itself: its clauses, files, flags and clocks.

:- dynamic('$global'/2).
:- dynamic('$flag'/2).

retractall(Head) :- '$make_dynamic'(Head), ( retract((Head :- _)), fail ; true ).

current_predicate(Qualified) :-
    ( nonvar(Qualified), Qualified = _:Indicator -> true ; Indicator = Qualified ),
    Indicator = Name/Arity,
    ( ground(Indicator) -> true ; '$predicates'(All), member(Indicator, All) ),
    functor(Head, Name, Arity),
    predicate_property(Head, number_of_clauses(_)).

predicate_property(Head, Property) :-
    '$properties'(Head, All),
    ( var(Property) -> member(Property, All) ; memberchk(Property, All) ).

current_op(Priority, Type, Name) :- '$operators'(All), member(op(Priority, Type, Name), All).

listing(Spec) :-
    ( Spec = _/_ -> Indicator = Spec ; Indicator = Spec/_ ),
    (   current_predicate(Indicator), Indicator = Name/Arity, functor(Head, Name, Arity),
        ( clause(Head, Body), portray_clause((Head :- Body)), fail ; nl ),
        fail
    ;   true
    ).


flag(Key, Old, New) :-
    ( '$global'(flag(Key), Found) -> Old = Found ; Old = 0 ),
    Value is New,
    retractall('$global'(flag(Key), _)),
    assertz('$global'(flag(Key), Value)).

% Files

[File|Files] :- consult([File|Files]).

use_module(Spec, _) :- use_module(Spec).
use_module(Spec) :- ensure_loaded(Spec).

module(_, Exports) :- \+ ( member(op(Priority, Type, Name), Exports), \+ op(Priority, Type, Name) ).

initialization(Goal) :- initialization(Goal, after_load).

meta_predicate(_).
encoding(_).
set_test_options(_).

% Flags

set_prolog_flag(Name, Value) :-
    must_be(atom, Name),
    must_be(nonvar, Value),
    (   '$set_own_flag'(Name, Value)
    ->  true
    ;   retractall('$flag'(Name, _)), assertz('$flag'(Name, Value))
    ).

current_prolog_flag(Name, Value) :-
    '$own_flags'(Own),
    findall(Key-Other, '$flag'(Key, Other), Others),
    append(Own, Others, All),
    ( var(Name) -> member(Name-Value, All) ; memberchk(Name-Found, All), Value = Found ).

'$flag'(bounded, false).
'$flag'(dialect, clpq).

% Clocks and counters

statistics :- '$report_statistics'.

statistics(Key, Value) :-
    must_be(atom, Key),
    ( '$statistic'(Key, Found) -> Value = Found ; domain_error(key, Key) ).

'$statistic'(cputime, Seconds) :- Seconds is cputime.
'$statistic'(process_cputime, Seconds) :- Seconds is cputime.
'$statistic'(inferences, Count) :- '$inferences'(Count).
'$statistic'(runtime, Pair) :- '$since_last'(runtime, cputime * 1000, Pair).
'$statistic'(walltime, Pair) :- '$uptime'(Seconds), '$since_last'(walltime, Seconds * 1000, Pair).
'$statistic'(Counter, Value) :- '$counter'(Counter, Value).

'$since_last'(Key, Clock, [Now, Since]) :-
    Now is truncate(Clock), flag('$clock'(Key), Last, Now), Since is Now - Last.

time(Goal) :-
    '$inferences'(Count), Cpu is cputime, '$uptime'(Wall),
    Report = '$report_time'(Count, Cpu, Wall),
    ( catch(Goal, Ball, (Report, throw(Ball))) *-> Report ; Report, fail ).

'$report_time'(Count0, Cpu0, Wall0) :-
    '$inferences'(Count1), Count is Count1 - Count0, '$uptime'(Wall),
    format(user_error, '~N% ~D inferences, ~6f CPU in ~6f seconds~n',
        [Count, cputime - Cpu0, Wall - Wall0]).

call_with_time_limit(Seconds, Goal) :-
    ( Seconds > 0 -> true ; throw(time_limit_exceeded) ),
    setup_call_cleanup('$set_alarm'(Seconds, Alarm), (Goal -> true), '$clear_alarm'(Alarm)).
