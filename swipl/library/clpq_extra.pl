% What clpq has beyond library(clpq). docs/predicates.md describes each predicate.

:- module(clpq_extra,
          [ project/3, convex_hull/6, convex_hull/3, widen/6, widen/7, minkowski_sum/6, included/4,
            generators/5, from_generators/5, read_polyhedron/3, write_polyhedron/4,
            volume/3, incidence/4, adjacency/3, irredundant/2, read_mps/5,
            unsat_core/2, same_constraints/2, call_residue/2, sample/2,
            why_inconsistent/2, why_entailed/2, shadow_prices/3,
            clpq_statistics/0, clpq_statistics/2, clpq_trace_choices/1 ]).
:- use_module(clpq, []).
:- use_module(clpq_residue).
:- use_module(clpq_store).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(readutil), [read_file_to_string/3]).

:- meta_predicate call_residue(0, -).

call_residue(Goal, Residue) :-
    take_residue(Goal, Constraints, Objectives),
    maplist(braced, Constraints, Posts),
    append(Posts, Objectives, Goals),
    maplist(with_variables, Goals, Residue).

braced(Constraint, {Constraint}).
with_variables(Goal, Vars-Goal) :- term_variables(Goal, Vars).

sample(Items, Values) :-
    must_be(list, Items),
    adopted(Items, State),
    findall(Found, ( linked(Items, State), clpq_store:'$sample'(State, Items, Found) ), [Values]).

why_inconsistent(Constraints, Sum) :-
    must_be(list, Constraints), explain(inconsistent, Constraints, _, Sum).
why_entailed(Constraint, Sum) :- explain(entailed, Constraint, _, Sum).

shadow_prices(Search, Value, Sum) :-
    must_be(nonvar, Search),
    (   Search = inf(Objective) -> explain(inf, Objective, Value, Sum)
    ;   Search = sup(Objective) -> explain(sup, Objective, Value, Sum)
    ;   domain_error(objective, Search)
    ).

explain(Question, Subject, Value, Sum) :-
    linked(Subject, State),
    clpq_store:'$certify'(State, Question, Subject, Found, Proof),
    unlink_idle(Subject),
    (   Proof == none -> existence_error(certificate, Subject)
    ;   Proof = Excluded-(Above-Below) -> Sum = excluded(Excluded, Above, Below)
    ;   Sum = Proof
    ),
    Value = Found.

clpq_statistics :- clpq_store:'$statistics_text'(Text), format(user_error, '~N~s', [Text]).

clpq_statistics(Key, Value) :-
    clpq_store:'$counters'(Pairs),
    (   var(Key) -> member(Key-Value, Pairs)
    ;   must_be(atom, Key), memberchk(Key-Found, Pairs) -> Value = Found
    ;   domain_error(key, Key)
    ).

clpq_trace_choices(Boolean) :- clpq_store:'$trace_choices'(Boolean).

project(Xs, Cxs, Shadow) :- operand(Xs-Cxs, X), clpq_store:'$polyhedron'(project, [X], Xs, Shadow).

convex_hull(Xs, Cxs, Ys, Cys, Zs, Czs) :- combination(hull, [Xs-Cxs, Ys-Cys], Zs, Czs).
convex_hull(Operands, Zs, Czs) :- combination(join_all, Operands, Zs, Czs).
minkowski_sum(Xs, Cxs, Ys, Cys, Zs, Czs) :- combination(minkowski_sum, [Xs-Cxs, Ys-Cys], Zs, Czs).
widen(Xs, Cxs, Ys, Cys, Zs, Czs) :- widen(Xs, Cxs, Ys, Cys, Zs, [], Czs).

widen(Xs, Cxs, Ys, Cys, Zs, Thresholds, Czs) :-
    names_for(Xs, Zs),
    combination(widen, [Xs-Cxs, Ys-Cys, Zs-Thresholds], Zs, Czs).

combination(Operation, Pairs, Zs, Czs) :-
    must_be(list, Pairs),
    maplist(operand, Pairs, Operands),
    Pairs = [Xs-_|_],
    names_for(Xs, Zs),
    clpq_store:'$polyhedron'(Operation, Operands, Zs, Czs).

included(Xs, Cxs, Ys, Cys) :- operand(Xs-Cxs, X), operand(Ys-Cys, Y), clpq_store:'$included'(X, Y).

generators(Xs, Cxs, Vertices, Rays, Lines) :-
    operand(Xs-Cxs, X), clpq_store:'$generators'(X, Vertices, Rays, Lines).

from_generators(Vertices, Rays, Lines, Zs, Czs) :-
    maplist(must_be(list(list)), [Vertices, Rays, Lines]),
    append([Vertices, Rays, Lines], [First|_]),
    names_for(First, Zs),
    clpq_store:'$from_generators'(Vertices, Rays, Lines, Zs, Czs).

volume(Xs, Cxs, Volume) :- operand(Xs-Cxs, X), clpq_store:'$volume'(X, Volume).

incidence(Xs, Cxs, Constraints, Incidence) :-
    operand(Xs-Cxs, X), clpq_store:'$incidence'(X, Xs, Constraints, Incidence).

adjacency(Xs, Cxs, Adjacency) :- operand(Xs-Cxs, X), clpq_store:'$adjacency'(X, Adjacency).

irredundant(List, Positions) :-
    relations(List, Constraints),
    numbered(Constraints, Numbered),
    clpq_store:'$irredundant'(Numbered, Positions).

read_mps(File, Objective, Constraints, Integers, Names) :-
    file_text(File, Text),
    catch(clpq_store:'$read_mps'(Text, File, Objective, Constraints, Integers, Names, Notes),
          error(syntax_error(_), Context),
          throw(error(syntax_error(bad_mps_file), Context))),
    warn_of(Notes).

warn_of(Notes) :- forall(member(Note, Notes), print_message(warning, format("~w", [Note]))).

% A small gzipped file can stand for gigabytes, so only 256 MiB of one are read.
file_text(File, Text) :-
    absolute_file_name(File, Path, [access(read)]),
    setup_call_cleanup(open(Path, read, In, [type(binary)]), peek_string(In, 2, Start), close(In)),
    (   Start == "\x1F\\x8B\"
    ->  use_module(library(zlib), []),
        setup_call_cleanup(zlib:gzopen(Path, read, Unpacked, [encoding(utf8)]),
                           unpacked_text(Unpacked, Text), close(Unpacked))
    ;   read_file_to_string(Path, Text, [encoding(utf8)])
    ).

unpacked_text(In, Text) :-
    read_string(In, 268435456, Text),
    (   at_end_of_stream(In)
    ->  true
    ;   resource_error(unpacked_size)
    ).

read_polyhedron(File, Zs, Czs) :-
    file_text(File, Text),
    current_prolog_flag(stack_limit, Bytes), MostNames is Bytes // 128,
    clpq_store:'$read_polyhedron'(Text, File, Fresh, Constraints, Notes, MostNames),
    warn_of(Notes),
    names_for(Fresh, Zs),
    Constraints \== empty,
    Zs-Czs = Fresh-Constraints.

write_polyhedron(File, Representation, Xs, Cxs) :-
    must_be(oneof([constraints, generators]), Representation),
    operand(Xs-Cxs, X),
    clpq_store:'$polyhedron_text'(X, Representation, Text),
    (   File == (-)
    ->  write(Text)
    ;   setup_call_cleanup(open(File, write, Out), write(Out, Text), close(Out))
    ).

unsat_core(List, Core) :-
    relations(List, Constraints),
    numbered(Constraints, Numbered),
    clpq_store:'$unsat_core'(Numbered, Positions),
    Table =.. [table|Constraints],
    maplist(item_of(Table), Positions, Core).

item_of(Table, Position, Item) :- arg(Position, Table, Item).

same_constraints(As, Bs) :-
    relations(As, First), relations(Bs, Second),
    numbered(First-Second, A-B),
    clpq_store:'$same_constraints'(A, B).

names_for(Xs, Zs) :-
    (   same_length(Xs, Zs)
    ->  distinct(Zs)
    ;   must_be(list, Zs), domain_error(list_of_same_length, Zs)
    ).

distinct(Items) :-
    exclude(number, Items, Names),
    ( is_set(Names) -> true ; domain_error(distinct_variables, Items) ).

% An operand is Dimension-Constraints, over the slots from 1 to Dimension and then hidden ones. A
% number among the dimensions fixes that one.
operand(Pair, Dimension-Numbered) :-
    must_be(pair, Pair),
    Pair = Items-List,
    must_be(list, Items), distinct(Items), length(Items, Dimension),
    relations(List, Given),
    foldl(dimension, Items, Xs, Constraints, Given),
    numbered(Xs-Constraints, _-Numbered).

dimension(Item, X, Constraints, Rest) :-
    (   number(Item) -> Constraints = [X = Item|Rest]
    ;   must_be(var, Item), X = Item, Constraints = Rest
    ).

numbered(Term, Copy) :-
    copy_term_nat(Term, Copy), term_variables(Copy, Vars), foldl(slot, Vars, 1, _).

slot('$slot'(N), N, Next) :- Next is N + 1.

relations(List, Constraints) :-
    must_be(list, List), must_be(acyclic, List), foldl(relation, List, Constraints, []).

relation(Item, Parts, Rest) :-
    ( nonvar(Item), Item = {Inner} -> true ; Inner = Item ),
    clpq:conjuncts(Inner, Parts, Rest).

% These read no file, write nothing, and call no goal of the user's.
:- multifile sandbox:safe_primitive/1, sandbox:safe_meta_predicate/1.

sandbox:safe_primitive(clpq_extra:project(_, _, _)).
sandbox:safe_primitive(clpq_extra:convex_hull(_, _, _, _, _, _)).
sandbox:safe_primitive(clpq_extra:convex_hull(_, _, _)).
sandbox:safe_primitive(clpq_extra:widen(_, _, _, _, _, _)).
sandbox:safe_primitive(clpq_extra:widen(_, _, _, _, _, _, _)).
sandbox:safe_primitive(clpq_extra:minkowski_sum(_, _, _, _, _, _)).
sandbox:safe_primitive(clpq_extra:included(_, _, _, _)).
sandbox:safe_primitive(clpq_extra:generators(_, _, _, _, _)).
sandbox:safe_primitive(clpq_extra:from_generators(_, _, _, _, _)).
sandbox:safe_primitive(clpq_extra:volume(_, _, _)).
sandbox:safe_primitive(clpq_extra:incidence(_, _, _, _)).
sandbox:safe_primitive(clpq_extra:adjacency(_, _, _)).
sandbox:safe_primitive(clpq_extra:irredundant(_, _)).
sandbox:safe_primitive(clpq_extra:unsat_core(_, _)).
sandbox:safe_primitive(clpq_extra:same_constraints(_, _)).
sandbox:safe_primitive(clpq_extra:sample(_, _)).
sandbox:safe_primitive(clpq_extra:why_inconsistent(_, _)).
sandbox:safe_primitive(clpq_extra:why_entailed(_, _)).
sandbox:safe_primitive(clpq_extra:shadow_prices(_, _, _)).
sandbox:safe_primitive(clpq_extra:clpq_statistics(_, _)).
sandbox:safe_meta_predicate(clpq_extra:call_residue/2).
