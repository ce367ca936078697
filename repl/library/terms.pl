% Terms, numbers and text.

acyclic_term(Term) :- \+ cyclic_term(Term).

rational(Q, Numerator, Denominator) :-
    rational(Q), Numerator is numerator(Q), Denominator is denominator(Q).

subsumes_term(General, Specific) :-
    \+ \+ ( copy_term_nat(General-Specific, G-S),
            term_variables(S, Before), G = S, term_variables(Before, After), Before == After ).

unify_with_occurs_check(X, X) :- acyclic_term(X).

numbervars(Term) :- numbervars(Term, 0, _).
numbervars(Term, First, End) :- term_variables(Term, Vars), foldl('$number_var', Vars, First, End).

'$number_var'('$VAR'(N), N, M) :- M is N + 1.

succ(X, Y) :-
    (   var(X)
    ->  must_be(integer, Y), '$natural'(Y), Y > 0, X is Y - 1
    ;   must_be(integer, X), '$natural'(X), Y is X + 1
    ).

'$natural'(N) :- ( N >= 0 -> true ; domain_error(not_less_than_zero, N) ).

plus(X, Y, Z) :- ( var(X) -> X is Z - Y ; var(Y) -> Y is Z - X ; Z is X + Y ).

random(X) :- X is random_float.
random_between(Low, High, X) :- Low =< High, X is Low + random(High - Low + 1).

% Text

atom_concat(A, B, Whole) :- '$concat'(atom, sub_atom, A, B, Whole).
string_concat(A, B, Whole) :- '$concat'(string, sub_string, A, B, Whole).

'$concat'(Form, Sub, A, B, Whole) :-
    (   nonvar(A), nonvar(B) -> '$join'([A, B], '', Form, Whole)
    ;   nonvar(B) -> call(Sub, Whole, Cut, _, 0, B), call(Sub, Whole, 0, Cut, _, A)
    ;   call(Sub, Whole, 0, Cut, _, A), call(Sub, Whole, Cut, _, 0, B)
    ).

atomic_list_concat(Parts, Whole) :- '$join'(Parts, '', atom, Whole).

atomic_list_concat(Parts, Separator, Whole) :-
    (   ground(Parts)
    ->  '$join'(Parts, Separator, atom, Whole)
    ;   '$split_atom'(Whole, Separator, Parts)
    ).

number_string(Number, String) :-
    (   var(String)
    ->  must_be(number, Number), atom_string(Number, String)
    ;   split_string(String, "", " \t\n", [Trimmed]), atom_number(Trimmed, Number)
    ).

name(Atomic, Codes) :-
    (   nonvar(Atomic)
    ->  atom_codes(Atomic, Codes)
    ;   atom_codes(Atom, Codes), ( atom_number(Atom, Number) -> Atomic = Number ; Atomic = Atom )
    ).

term_to_atom(Term, Atom) :- '$term_text'(Term, atom(Atom), Atom).
term_string(Term, String) :- '$term_text'(Term, string(String), String).

'$term_text'(Term, Sink, Text) :-
    ( var(Text) -> format(Sink, '~q', [Term]) ; atom_to_term(Text, Term, _) ).

% Output

format(Control) :- format(user_output, Control, []).
format(Control, Arguments) :- format(user_output, Control, Arguments).

tab(Count) :- tab(user_output, Count).
tab(Stream, Count) :- N is max(0, Count), format(Stream, '~*c', [N, 0'\s]).

% Topics are kept with the global values.
debug(Topic) :- assertz('$global'(debug(Topic), on)).
nodebug(Topic) :- retractall('$global'(debug(Topic), _)).

debug(Topic, Control, Arguments) :-
    (   \+ '$global'(debug(Topic), _)
    ->  true
    ;   format(string(Text), Control, Arguments), format(user_error, '~N% ~s~n', [Text])
    ).

with_output_to(Sink, Goal) :-
    '$begin_capture',
    (   catch(Goal, Ball, true)
    ->  ( var(Ball) -> '$end_capture'(Sink) ; '$end_capture'(string(_)), throw(Ball) )
    ;   '$end_capture'(string(_)), fail
    ).
