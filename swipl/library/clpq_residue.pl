% Takes out of the store what a goal has posted.
%
% While the goal runs, the state's Log lists the cells, unifications and waiting objectives that it
% makes, the latest first. At other times Log is empty. No epoch ends while it is not.

:- module(clpq_residue, [take_residue/3]).
:- use_module(clpq_epoch).
:- use_module(clpq_store).
:- use_module(library(apply), [exclude/3, maplist/3]).

:- meta_predicate take_residue(0, -, -).

%!  take_residue(:Goal, -Constraints, -Objectives)
%
%   All that Goal can reach is adopted first, so that older constraints do not count as its own.

take_residue(Goal, Constraints, Objectives) :-
    roomy_state(_),
    findall(Key, ( nb_current(Key, _), Key \== clpq_state ), Keys),
    maplist(nb_getval, Keys, Globals),
    term_attvars(Goal-Globals, Before), adopted(Before, State),
    clpq_store:'$tell'(State, [], Depth, _, _, _, _), setarg(2, State, Depth),
    State = state(_, _, Count, _, Epoch, Outer, _, _),
    setarg(6, State, [Start|Outer]),
    prolog_current_choice(Choice),
    call_residue_vars(Goal, Made),
    % Backtracking into Goal needs this very store, so no later epoch may drop it.
    prolog_current_choice(Newest),
    ( Newest == Choice -> true ; setarg(2, Epoch, -1) ),
    adopted(Made, State),
    arg(6, State, Log),
    withdraw(Log, Start, Aliases, [], Objectives),
    ( Outer == [] -> setarg(6, State, []) ; true ),
    clpq_store:'$residuate'(State, Depth, Aliases, Later, Residue),
    setarg(2, State, Later),
    exclude(is_trivial, Residue, Constraints),
    arg(3, State, Last),
    unlink(Last, Count, State).

withdraw([Entry|Log], Start, Aliases, Objectives0, Objectives) :-
    (   Entry == Start
    ->  Aliases = [], Objectives = Objectives0
    ;   var(Entry)
    ->  withdraw(Log, Start, Aliases, Objectives0, Objectives)
    ;   Entry = alias(Equation)
    ->  Aliases = [Equation|More], withdraw(Log, Start, More, Objectives0, Objectives)
    ;   Entry = waiting(live, _, Goal)
    ->  setarg(1, Entry, spent), withdraw(Log, Start, Aliases, [Goal|Objectives0], Objectives)
    ;   setarg(1, Entry, spent), withdraw(Log, Start, Aliases, Objectives0, Objectives)
    ).

is_trivial(Left = Right) :- Left == Right.

% The variables that the goal brought to the store are plain again, unless one is also an older
% variable.
unlink(Slot, Count, State) :-
    (   Slot =:= Count
    ->  true
    ;   arg(5, State, Epoch), slot_attribute(Epoch, Slot, Attribute), arg(1, Attribute, X),
        (   get_attr(X, clpq, v(_, Own, Cells, _, _)), Own > Count, \+ has_live_cell(Cells)
        ->  del_attr(X, clpq)
        ;   true
        ),
        Earlier is Slot - 1,
        unlink(Earlier, Count, State)
    ).

has_live_cell(cell(live, _, _, _)).
has_live_cell([First|Others]) :- ( has_live_cell(First) -> true ; has_live_cell(Others) ).
