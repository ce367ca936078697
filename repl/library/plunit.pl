% Runs and judges one test. session/suite.cpp keeps the tests and writes the report.
%
% An outcome is passed, left_choice, skipped(Why) or failed(Expected, Found), with texts.

begin_tests(Unit) :- begin_tests(Unit, []).

% One outcome for each instance of the test.
'$test'(Given, Body, Instance, Outcome) :-
    '$test_options'(Given, Options),
    (   member(Option, Options), \+ '$known_option'(Option)
    ->  Instance = '', '$failure'('a known test option'-[], '~q'-[Option], Outcome)
    ;   '$blocked'(Options, Outcome)
    ->  Instance = ''
    ;   memberchk(forall(Generator), Options)
    ->  term_variables(Generator, Vars),
        call(Generator),
        copy_term_nat(Vars, Shown),
        numbervars(Shown, 0, _),
        format(atom(Instance), ' for ~q', [Shown]),
        '$test_once'(Options, Body, Outcome)
    ;   Instance = '', '$test_once'(Options, Body, Outcome)
    ).

'$enter_unit'(Given, Outcome) :-
    '$test_options'(Given, Options),
    ( '$blocked'(Options, Outcome) -> true ; '$set_up'(Options, Outcome) ).

'$leave_unit'(Given) :- '$test_options'(Given, Options), '$clean_up'(Options).

'$test_options'(Given, Options) :-
    (   is_list(Given)
    ->  maplist('$test_option', Given, Options)
    ;   '$test_options'([Given], Options)
    ).

'$test_option'(Given, Option) :-
    must_be(nonvar, Given), ( '$short_option'(Given, Option) -> true ; Option = Given ).

'$short_option'(true, true(true)).
'$short_option'(false, fail).
'$short_option'(exception(Ball), throws(Ball)).
'$short_option'(error(Formal), throws(error(Formal, _))).
'$short_option'(error(Formal, Context), throws(error(Formal, Context))).
'$short_option'(Test, true(Test)) :-
    functor(Test, Name, 2), memberchk(Name, [=, ==, =:=, =@=, same_constraints]).

'$known_option'(Option) :-
    memberchk(Option, [true(_), fail, throws(_), all(_), set(_), nondet, forall(_), condition(_),
                       setup(_), cleanup(_), blocked(_), fixme(_), timeout(_), sto(_),
                       occurs_check(_)]).

'$blocked'(Options, skipped(Why)) :-
    member(Option, Options),
    memberchk(Option, [blocked(Reason), fixme(Reason)]),
    functor(Option, Name, 1),
    format(atom(Why), '~w: ~w', [Name, Reason]).

'$set_up'(Options, Outcome) :-
    (   memberchk(condition(Condition), Options), \+ Condition
    ->  Outcome = skipped('its condition fails')
    ;   ( memberchk(condition(Condition), Options) -> once(Condition) ; true ),
        ( memberchk(setup(Setup), Options) -> true ; Setup = true ),
        '$result'(Setup, Result),
        (   Result = succeeded(_) -> Outcome = passed
        ;   '$describe'(Result, Found), '$failure'('the setup succeeds'-[], Found, Outcome)
        )
    ).

'$clean_up'(Options) :- ( memberchk(cleanup(Cleanup), Options) -> ignore(Cleanup) ; true ).

'$test_once'(Options, Body, Outcome) :-
    '$set_up'(Options, Ready),
    (   Ready == passed
    ->  (   '$collects'(Options, _, Template, _, _)
        ->  Goal = system:findall(Template, Body, All)
        ;   Goal = Body
        ),
        (   memberchk(timeout(Seconds), Options), Seconds > 0
        ->  '$result'(system:call_with_time_limit(Seconds, Goal), Result)
        ;   '$result'(Goal, Result)
        ),
        catch('$verdict'(Result, Options, All, Outcome), Ball,
            '$mismatch'(raised(Ball), [], Outcome)),
        '$clean_up'(Options)
    ;   Outcome = Ready
    ).

'$collects'(Options, Kind, Template, Comparison, Expected) :-
    member(Kind, [all, set]),
    Option =.. [Kind, Test],
    memberchk(Option, Options),
    Test =.. [Comparison, Template, Expected].

'$result'(Goal, Result) :-
    (   '$choices'(Before), catch(Goal, Ball, true), '$choices'(After)
    ->  (   nonvar(Ball) -> Result = raised(Ball)
        ;   Before == After -> Result = succeeded(passed)
        ;   Result = succeeded(left_choice)
        )
    ;   Result = failed
    ).

'$verdict'(failed, Options, _, passed) :- memberchk(fail, Options), !.
'$verdict'(raised(Ball), Options, _, passed) :-
    memberchk(throws(Expected), Options), subsumes_term(Expected, Ball), !.
'$verdict'(succeeded(Ending), Options, All, Outcome) :-
    \+ memberchk(fail, Options), \+ memberchk(throws(_), Options), !,
    (   '$collects'(Options, Kind, _, Comparison, Wanted)
    ->  (   Kind == set
        ->  sort(All, Found), sort(Wanted, Expected)
        ;   Found = All, Expected = Wanted
        ),
        (   maplist(Comparison, Found, Expected)
        ->  Outcome = passed
        ;   '$differ'(Comparison, Found, Expected, Outcome)
        )
    ;   '$first_false'(Options, Test)
    ->  (   Test =.. [Comparison, Found, Expected], \+ memberchk(Comparison, [',', ;, ->, :])
        ->  '$differ'(Comparison, Found, Expected, Outcome)
        ;   '$failure'('~q'-[Test], 'that is false'-[], Outcome)
        )
    ;   memberchk(nondet, Options) -> Outcome = passed
    ;   Outcome = Ending
    ).
'$verdict'(Result, Options, _, Outcome) :- '$mismatch'(Result, Options, Outcome).

'$first_false'([Option|Options], False) :-
    (   Option = true(Test)
    ->  ( call(Test) -> '$first_false'(Options, False) ; False = Test )
    ;   '$first_false'(Options, False)
    ).

'$differ'(Comparison, Found, Expected, Outcome) :-
    '$failure'('~q (compared by ~w)'-[Expected, Comparison], '~q'-[Found], Outcome).

'$mismatch'(Result, Options, Outcome) :-
    (   memberchk(fail, Options) -> Expected = failure-[]
    ;   memberchk(throws(Ball), Options) -> Expected = 'the exception ~q'-[Ball]
    ;   Expected = success-[]
    ),
    '$describe'(Result, Found),
    '$failure'(Expected, Found, Outcome).

'$describe'(succeeded(_), success-[]).
'$describe'(failed, failure-[]).
'$describe'(raised(Ball), Found) :-
    (   subsumes_term(error(_, _), Ball)
    ->  Ball = error(Formal, _), '$message'(Ball, Text), Found = 'the error ~q (~w)'-[Formal, Text]
    ;   Found = 'the exception ~q'-[Ball]
    ).

'$failure'(Expected, Found, failed(ExpectedText, FoundText)) :-
    copy_term_nat(Expected-Found, (Control1-Arguments1)-(Control2-Arguments2)),
    numbervars(Arguments1-Arguments2, 0, _),
    format(string(ExpectedText), Control1, Arguments1),
    format(string(FoundText), Control2, Arguments2).
