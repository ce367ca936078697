% Classifying characters, joining atoms and reading terms.

concat_atom(Parts, Whole) :- atomic_list_concat(Parts, Whole).
concat_atom(Parts, Separator, Whole) :- atomic_list_concat(Parts, Separator, Whole).

char_type(Char, Type) :- '$character_type'(char, Char, Type).
code_type(Code, Type) :- '$character_type'(code, Code, Type).

'$character_type'(Form, X, Type) :-
    (   nonvar(X)
    ->  '$code_of'(X, Code)
    ;   nonvar(Type), Type = digit(_)
    ->  between(0'0, 0'9, Code)
    ;   ( between(0, 0xD7FF, Code) ; between(0xE000, 0x10FFFF, Code) )
    ),
    (   var(Type)
    ->  '$has_type'(Type, Code, Form)
    ;   '$known_type'(Type), ( '$has_type'(Type, Code, Form) -> true )
    ),
    ( var(X) -> '$is_code'(Form, X, Code) ; true ).

'$known_type'(Type) :-
    (   functor(Type, Name, Arity),
        memberchk(Name/Arity, [
            alnum/0, alpha/0, csym/0, csymf/0, ascii/0, white/0, cntrl/0, digit/0, space/0, graph/0,
            print/0, upper/0, lower/0, punct/0, end_of_line/0, newline/0, period/0, quote/0,
            paren/0, digit/1, xdigit/1, upper/1, lower/1, to_lower/1, to_upper/1])
    ->  true
    ;   type_error(char_type, Type)
    ).

'$code_of'(X, Code) :-
    ( integer(X) -> Code = X ; atom_codes(X, [Code]) -> true ; type_error(character, X) ).

'$is_code'(Form, X, Code) :-
    ( nonvar(X) -> '$code_of'(X, Code) ; Form == code -> X = Code ; char_code(X, Code) ).

'$has_type'(Class, C, _) :-
    member(Class, [alnum, alpha, cntrl, digit, space, graph, print, upper, lower, punct]),
    '$in_class'(C, Class).
'$has_type'(csym, C, _) :- ( C =:= 0'_ -> true ; '$in_class'(C, alnum) ).
'$has_type'(csymf, C, _) :- ( C =:= 0'_ -> true ; '$in_class'(C, alpha) ).
'$has_type'(ascii, C, _) :- C < 128.
'$has_type'(white, C, _) :- memberchk(C, [9, 32]).
'$has_type'(end_of_line, C, _) :- between(10, 13, C).
'$has_type'(newline, 10, _).
'$has_type'(period, C, _) :- memberchk(C, [0'., 0'!, 0'?]).
'$has_type'(quote, C, _) :- memberchk(C, [34, 39, 96]).
'$has_type'(paren, C, _) :- atom_codes('()[]{}', Codes), memberchk(C, Codes).
'$has_type'(digit(Weight), C, _) :- between(0'0, 0'9, C), Weight is C - 0'0.
'$has_type'(xdigit(Weight), C, _) :-
    '$in_class'(C, xdigit), ( C =< 0'9 -> Weight is C - 0'0 ; Weight is (C \/ 32) - 0'a + 10 ).
'$has_type'(upper(Lower), C, Form) :- '$in_class'(C, upper), '$in_case'(lower, C, Form, Lower).
'$has_type'(lower(Upper), C, Form) :- '$in_class'(C, lower), '$in_case'(upper, C, Form, Upper).
'$has_type'(to_lower(Upper), C, Form) :- '$in_case'(upper, C, Form, Upper).
'$has_type'(to_upper(Lower), C, Form) :- '$in_case'(lower, C, Form, Lower).

'$in_case'(Case, Code, Form, X) :-
    char_code(Char, Code),
    ( Case == upper -> upcase_atom(Char, Changed) ; downcase_atom(Char, Changed) ),
    char_code(Changed, Other), '$is_code'(Form, X, Other).

read(Term) :- read_term(user_input, Term, []).
read(Stream, Term) :- read_term(Stream, Term, []).
read_term(Term, Options) :- read_term(user_input, Term, Options).

read_term(Stream, Term, Options) :-
    must_be(nonvar, Stream), must_be(list(nonvar), Options),
    (   memberchk(Stream, [user_input, user, current_input])
    ->  true
    ;   existence_error(stream, Stream)
    ),
    '$read'(Found, Names, Singletons),
    maplist('$read_option'(Found, Names, Singletons), Options),
    Term = Found.

'$read_option'(Term, Names, Singletons, Option) :-
    (   Option = variable_names(List) -> List = Names
    ;   Option = singletons(List) -> List = Singletons
    ;   Option = variables(List) -> term_variables(Term, List)
    ;   Option == syntax_errors(error) -> true
    ;   domain_error(read_option, Option)
    ).
