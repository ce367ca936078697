% Gives each thread a C++ store, and replaces that store from time to time.
%
% Prolog says neither when a variable dies nor when a choice point is cut, so the store cannot be
% told what to release. But the variables' attributes hold all their constraints, and the store is
% only a cache of those. So a full store is dropped as a whole, which ends its epoch. A variable of
% an earlier epoch is adopted into the new store on its next use. The others are left to Prolog's
% garbage collector.
%
% The state is one term in a global variable, which setarg/3 changes and backtracking restores:
%
%     state(Stores, Depth, Count, Token, Epoch, Log, Limit, Adopted)
%
% Prolog does not tell the store when it backtracks. Instead each foreign call first undoes the
% store to Depth marks, and then gives it Count variables. The epoch ends when Depth and Count
% together pass Limit. Adopted counts the items that came from earlier epochs. Each epoch has a new
% term token(V) as its Token, with the same variable V. clpq_residue.pl uses Log.
%
% Epoch is epoch(Level, Lowest, Parent, Table). Level is the store's position in Stores, or `dead`
% once it is dropped. Lowest is the oldest choice point that was ever the newest at a tell in this
% epoch. Table has the attributes of the store's variables, in chunks of 16, 32, 64 and so on.

:- module(clpq_epoch, [state/1, roomy_state/1, note_adopted/2, new_epoch/1, slot_attribute/3]).
:- set_prolog_flag(optimise, true).

% The least Limit. Tests lower it.
:- create_prolog_flag(clpq_epoch_size, 2048, [type(integer), keep(true)]).

%!  state(-State) gives the state, with a store that is not dropped.

state(State) :-
    (   nb_current(clpq_state, State)
    ->  State = state(_, _, _, _, epoch(Level, _, _, _), _, _, _),
        ( Level == dead -> new_epoch(State) ; true )
    ;   clpq_store:'$new_stores'(Stores),
        current_prolog_flag(clpq_epoch_size, Limit),
        nb_setval(clpq_state, state(Stores, 0, 0, token(_), epoch(dead, 0, none, []), [], Limit, 0)),
        state(State)
    ).

%!  slot_attribute(+Epoch, +Slot, ?Attribute) reads or fills a slot of the table. Slots count from 1.

slot_attribute(epoch(_, _, _, Table), Slot, Attribute) :-
    Index is msb(Slot + 15) - 3,
    Size is 8 << Index,
    arg(Index, Table, Chunk),
    ( var(Chunk) -> functor(Chunk, chunk, Size) ; true ),
    Offset is Slot + 16 - Size,
    arg(Offset, Chunk, Attribute).

%!  roomy_state(-State) does the same before a tell, and first ends an epoch that is full.

roomy_state(State) :-
    prolog_current_choice(Choice),
    state(State),
    State = state(_, Depth, Count, _, Epoch, Log, Limit, _),
    Epoch = epoch(_, Lowest, _, _),
    ( Choice < Lowest -> setarg(2, Epoch, Choice) ; true ),
    ( Depth + Count > Limit, Log == [] -> new_epoch(State) ; true ).

% A store stays if a choice point seems to be younger than one of its tells, so that backtracking
% finds it as it was. This is only a guess. If it is wrong, the variables are adopted once more.
new_epoch(State) :-
    prolog_current_choice(Choice),
    State = state(Stores, _, _, token(Thread), Old, _, _, _),
    drop_from(Choice, Old, Parent),
    ( Parent = epoch(Below, _, _, _) -> Level is Below + 1 ; Level = 0 ),
    clpq_store:'$keep_stores'(Stores, Level),
    functor(Table, table, 28),
    setarg(2, State, 0), setarg(3, State, 0), setarg(4, State, token(Thread)), setarg(8, State, 0),
    setarg(5, State, epoch(Level, Choice, Parent, Table)).

% The trail may keep a dropped epoch for a while, so that epoch lets go of its table.
drop_from(Choice, Epoch, Kept) :-
    (   Epoch = epoch(Level, Lowest, Parent, _), ( Level == dead ; Choice =< Lowest )
    ->  nb_setarg(1, Epoch, dead), nb_setarg(4, Epoch, []), drop_from(Choice, Parent, Kept)
    ;   Kept = Epoch
    ).

%!  note_adopted(+Size, +State) makes epochs long enough that adopting costs only a share of one.

note_adopted(Size, State) :-
    State = state(_, _, _, _, _, _, Limit, Before),
    Adopted is Before + Size,
    setarg(8, State, Adopted),
    Least is 8 * Adopted,
    ( Least > Limit, \+ current_prolog_flag(clpq_epoch_size, 0) -> nb_setarg(7, State, Least) ; true ).
