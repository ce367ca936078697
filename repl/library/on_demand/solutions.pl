% State that outlives a solution: counting solutions, global variables and fresh names.

call_nth(Goal, Nth) :-
    ( var(Nth) -> true ; must_be(nonneg, Nth), Nth > 0 ),
    State = count(0),
    call(Goal),
    arg(1, State, Before), Count is Before + 1, '$set_count'(1, State, Count),
    ( var(Nth) -> Nth = Count ; Nth =:= Count, ! ).

limit(Count, Goal) :-
    (   Count == infinite
    ->  call(Goal)
    ;   Count > 0, call_nth(Goal, Nth), ( Nth >= Count -> ! ; true )
    ).

offset(Count, Goal) :- must_be(nonneg, Count), call_nth(Goal, Nth), Nth > Count.

nb_current(Key, Value) :-
    '$global_keys'(Keys), member(Key, Keys),
    catch(system:nb_getval(Key, Found), error(existence_error(_, _), _), fail),
    Value = Found.

gensym(Base, Atom) :-
    must_be(atomic, Base), flag('$gensym'(Base), Last, Last + 1), N is Last + 1,
    atom_concat(Base, N, Atom).

reset_gensym :- retractall('$global'(flag('$gensym'(_)), _)).
reset_gensym(Base) :- must_be(atomic, Base), flag('$gensym'(Base), _, 0).
