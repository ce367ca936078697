% Ordinary Prolog, with the answers that SWI-Prolog 9.0.4 gives. The file runs there too.

:- encoding(utf8).
:- use_module(library(yall)).

:- begin_tests(builtins).

test(gives, [forall(gives(Goal, Expected)), Found =@= Expected]) :-
    term_variables(Goal, Vars),
    catch(findall(Vars, Goal, Found), Ball, raised(Ball, Found)).

test(writes, [forall(writes(Goal, Expected)), Found == Expected]) :-
    with_output_to(string(Found), forall(Goal, true)).

:- end_tests(builtins).

raised(Ball, Found) :- ( Ball = error(Formal, _) -> Found = error(Formal) ; Found = throws(Ball) ).

% gives(Goal, Outcome): the values of Goal's variables in each solution, or what it raises.

gives(_ is 7//2, [[3]]).
gives(_ is -7//2, [[-3]]).
gives(_ is -7 mod 2, [[1]]).
gives(_ is 7 mod -2, [[-1]]).
gives(_ is -7 rem 2, [[-1]]).
gives(_ is -7 div 2, [[-4]]).
gives(_ is 1//0, error(evaluation_error(zero_divisor))).
gives(_ is 1/0, error(evaluation_error(zero_divisor))).
gives(_ is 1.0/0, error(evaluation_error(zero_divisor))).
gives(_ is 0/0, error(evaluation_error(zero_divisor))).
gives(_ is 0.0/0, error(evaluation_error(undefined))).
gives(_ is 2**100, [[1267650600228229401496703205376]]).
gives(_ is 2^100/2^98, [[4]]).
gives(_ is 2** -2, [[0.25]]).
gives(_ is -1^ -3, [[-1]]).
gives(_ is 0^0, [[1]]).
gives(_ is 0^ -1, error(evaluation_error(zero_divisor))).
gives(_ is 2r3^ -2, [[9r4]]).
gives(_ is 8^1r3, [[2]]).
gives(_ is 2^1r2, [[1.4142135623730951]]).
gives(_ is -8^1r3, [[-2]]).
gives(_ is -8.0^0.5, error(evaluation_error(undefined))).
gives(_ is 2**0.5, [[1.4142135623730951]]).
gives(_ is 2.0**2, [[4.0]]).
gives(_ is max(1, 1.0), [[1.0]]).
gives(_ is min(1, 1.0), [[1.0]]).
gives(_ is max(2, 1.0), [[2]]).
gives(_ is abs(-3r4), [[3r4]]).
gives(_ is sign(-2.5), [[-1.0]]).
gives(_ is round(2.5), [[3]]).
gives(_ is round(-5r2), [[-3]]).
gives(_ is integer(1.0e+20), [[100000000000000000000]]).
gives(_ is truncate(-2.7), [[-2]]).
gives(_ is ceiling(7r2), [[4]]).
gives(_ is floor(-7r2), [[-4]]).
gives(_ is float(1r3), [[0.3333333333333333]]).
gives(_ is rational(0.25), [[1r4]]).
gives(_ is rationalize(0.1), [[1r10]]).
gives(_ is rationalize(-3.14159), [[-314159r100000]]).
gives(_ is 1 rdiv 3+1, [[4r3]]).
gives(_ is 1.0 rdiv 3, error(type_error(rational, 1.0))).
gives(_ is gcd(12, -18), [[6]]).
gives(_ is 1<<70, [[1180591620717411303424]]).
gives(_ is -5>>1, [[-3]]).
gives(_ is -5>>100, [[-1]]).
gives(_ is \5, [[-6]]).
gives(_ is 5 xor 3, [[6]]).
gives(_ is msb(1000), [[9]]).
gives(_ is sqrt(-1), error(evaluation_error(undefined))).
gives(_ is log(-1), error(evaluation_error(undefined))).
gives(_ is exp(1000), error(evaluation_error(float_overflow))).
gives(_ is 1.0e+308*10, error(evaluation_error(float_overflow))).
gives(_ is foo, error(type_error(evaluable, foo/0))).
gives(_ is foo(1), error(type_error(evaluable, foo/1))).
gives(_ is foo(1, 2, 3), error(type_error(evaluable, foo/3))).
gives(_ is _+1, error(instantiation_error)).
gives(_ is "a", [[97]]).
gives(_ is [1], [[1]]).
gives(_ is [], error(type_error(evaluable, []))).
gives(_ is inf, [[1.0Inf]]).
gives(_ is -inf, [[-1.0Inf]]).
gives(_ is 1.5 mod 2, error(type_error(integer, 1.5))).
gives(_ is 1r2 mod 2, error(type_error(integer, 1r2))).
gives(_ is float_integer_part(-2.5), [[-2.0]]).
gives(_ is float_fractional_part(-2.5), [[-0.5]]).
gives(_ is numerator(1r2), [[1]]).
gives(_ is 1152921504606846975+1, [[1152921504606846976]]).
gives(_ is -1152921504606846976-1, [[-1152921504606846977]]).
gives(_ is - -1152921504606846976, [[1152921504606846976]]).
gives(_ is 4611686018427387904*4, [[18446744073709551616]]).
gives(_ is 10.0**15, [[1.0e+15]]).
gives(_ is 1.0e-5, [[1.0e-5]]).
gives(_ is 1.0e+22, [[1.0e+22]]).
gives(_ is 123456789012345.0, [[123456789012345.0]]).
gives(_ is 0.1+0.2, [[0.30000000000000004]]).
gives(_ is -0.0, [[-0.0]]).
gives(_ is pi, [[3.141592653589793]]).
gives(_ is atan2(1, 2), [[0.4636476090008061]]).
gives(_ is cot(1), error(type_error(evaluable, cot/1))).
gives(_ is trunc(1.5), error(type_error(evaluable, trunc/1))).
gives(_ is 10^400/10^399, [[10]]).
gives(_ is 10^400*1.0, error(evaluation_error(float_overflow))).
gives(_ is 5- -3, [[8]]).
gives(_ is 7/7.0, [[1.0]]).
gives(_ is 1r2/2, [[1r4]]).
gives(_ is log(0), error(evaluation_error(float_overflow))).
gives(nan=:=nan, []).
gives(nan=\=nan, [[]]).
gives(nan>=1, []).
gives(1=:=1.0, [[]]).
gives(1r3<0.3333333333333333, []).
gives(1r10=:=0.1, [[]]).
gives(a<1, error(type_error(evaluable, a/0))).
gives(1==1.0, []).
gives(compare(_, 1, 1.0), [[>]]).
gives(compare(_, 1r2, 0.5), [[>]]).
gives(msort([b, "a", a, 1, 2.0, f(x), g(a, b), [1], 1r2, [], "c"], _),
    [[[1r2, 1, 2.0, "a", "c", [], a, b, f(x), [1], g(a, b)]]]).
gives(sort([c, a, b, a], _), [[[a, b, c]]]).
gives(sort(a, _), error(type_error(list, a))).
gives(sort([a|_], _), error(instantiation_error)).
gives(sort(0, @>=, [1, 3, 2, 3], _), [[[3, 3, 2, 1]]]).
gives(sort(2, @<, [f(1, b), f(2, a), f(3, a)], _), [[[f(2, a), f(1, b)]]]).
gives(keysort([b-1, a-2, b-0], _), [[[a-2, b-1, b-0]]]).
gives(keysort([a], _), error(type_error(pair, a))).
gives(keysort([_], _), error(instantiation_error)).
gives(predsort(compare, [c, a, b, a], _), [[[a, b, c]]]).
gives(functor(_, f, 3), [[f(_, _, _)]]).
gives(functor(_, f, 0), [[f]]).
gives(functor(_, 1, 0), [[1]]).
gives(functor(_, 1, 1), error(type_error(atom, 1))).
gives(functor(_, f(a), 1), error(type_error(atomic, f(a)))).
gives(functor(_, _, 1), error(instantiation_error)).
gives(functor(_, f, -1), error(domain_error(not_less_than_zero, -1))).
gives(functor("s", _, _), [["s", 0]]).
gives(functor([a], _, _), [['[|]', 2]]).
gives(arg(_, f(a, b), _), [[1, a], [2, b]]).
gives(arg(0, f(a), _), []).
gives(arg(a, f(a), _), error(type_error(integer, a))).
gives(arg(1, a, _), error(type_error(compound, a))).
gives(_=..[f, a], [[f(a)]]).
gives(_=..[1], [[1]]).
gives(_=..[], error(domain_error(non_empty_list, []))).
gives(_=..[f|_], error(instantiation_error)).
gives(_=..[1, 2], error(type_error(atom, 1))).
gives(f(a, b)=.._, [[[f, a, b]]]).
gives(term_variables(f(X, g(_, X), _), _), [[P, Q, R, [P, Q, R]]]).
gives(f(X, _, X)=@=f(A, _, A), [[_, _, _, _]]).
gives(f(X, X)=@=f(_, _), []).
gives(subsumes_term(f(_), f(a)), [[_]]).
gives(subsumes_term(f(X, X), f(_, _)), []).
gives(unify_with_occurs_check(X, f(X)), []).
gives(atom([]), []).
gives(atomic("s"), [[]]).
gives(callable(3), []).
gives(is_list([a|_]), []).
gives(rational(1r2, _, _), [[1, 2]]).
gives(atom_length(abc, _), [[3]]).
gives(atom_length(123, _), [[3]]).
gives(atom_length(_, _), error(instantiation_error)).
gives(atom_length(f(x), _), error(type_error(text, f(x)))).
gives(atom_length(abc, a), error(type_error(integer, a))).
gives(atom_length('é≤', _), [[2]]).
gives(atom_concat(a, b, _), [[ab]]).
gives(atom_concat(_, _, ab), [['', ab], [a, b], [ab, '']]).
gives(atom_concat(a, _, ab), [[b]]).
gives(atom_concat(_, b, ab), [[a]]).
gives(atom_concat(_, b, _), error(instantiation_error)).
gives(atom_concat(1, 2, _), [['12']]).
gives(atom_concat(x, _, x12), [['12']]).
gives(string_concat(a, "b", _), [["ab"]]).
gives(string_concat(_, _, "ab"), [["", "ab"], ["a", "b"], ["ab", ""]]).
gives(sub_atom(abc, _, _, _, _),
    [[0, 0, 3, ''], [0, 1, 2, a], [0, 2, 1, ab], [0, 3, 0, abc], [1, 0, 2, ''], [1, 1, 1, b],
        [1, 2, 0, bc], [2, 0, 1, ''], [2, 1, 0, c], [3, 0, 0, '']]).
gives(sub_atom(abcab, _, _, _, ab), [[0, 2, 3], [3, 2, 0]]).
gives(sub_atom(abc, _, 1, _, _), [[0, 2, a], [1, 1, b], [2, 0, c]]).
gives(sub_atom(abc, _, _, 1, _), [[0, 2, ab], [1, 1, b], [2, 0, '']]).
gives(sub_atom(abc, 1, _, _, _), [[0, 2, ''], [1, 1, b], [2, 0, bc]]).
gives(sub_atom(abc, _, 2, 2, _), []).
gives(sub_atom(abc, 1, 1, 1, _), [[b]]).
gives(sub_atom(abc, 4, _, _, _), []).
gives(sub_string("hello", 1, 3, _, _), [[1, "ell"]]).
gives(atomic_list_concat([a, 1, "s", 2.5], _), [['a1s2.5']]).
gives(atomic_list_concat([a, b], ', ', _), [['a, b']]).
gives(atomic_list_concat(_, ',', 'a,b,,c'), [[[a, b, '', c]]]).
gives(atomic_list_concat([a, _], -, 'a-b'), [[b]]).
gives(atomic_list_concat(_, '', abc), error(domain_error(non_empty_atom, ''))).
gives(atomic_list_concat([a, _], _), error(instantiation_error)).
gives(atomic_list_concat([f(x)], _), error(type_error(text, f(x)))).
gives(atomic_list_concat([], ',', _), [['']]).
gives(atom_codes(_, "ab"), [[ab]]).
gives(atom_codes(12, _), [[[49, 50]]]).
gives(atom_codes(_, [49]), [['1']]).
gives(atom_codes(_, _), error(instantiation_error)).
gives(atom_chars(_, [a, b]), [[ab]]).
gives(atom_chars(_, []), [['']]).
gives(atom_chars(_, [a|_]), error(instantiation_error)).
gives(char_code(a, _), [[97]]).
gives(char_code(_, 97), [[a]]).
gives(atom_number('1r2', _), [[1r2]]).
gives(atom_number('-3.5e2', _), [[-350.0]]).
gives(atom_number('0x1A', _), [[26]]).
gives(atom_number(abc, _), []).
gives(atom_number('+3', _), [[3]]).
gives(atom_number(_, 3), [['3']]).
gives(number_codes(_, " 12"), [[12]]).
gives(number_codes(_, "1a"), error(syntax_error(illegal_number))).
gives(number_chars(12, _), [[['1', '2']]]).
gives(atom_string(42, _), [["42"]]).
gives(string_chars(_, [a]), [["a"]]).
gives(string_to_atom("a", _), [[a]]).
gives(term_to_atom(f(a, 'B', "s", 1+2), _), [['f(a,\'B\',"s",1+2)']]).
gives(term_to_atom(_, 'foo(A,B,A)'), [[foo(P, _, P)]]).
gives(atom_to_term('p(X,Y)', _, _), [[p(P, Q), ['X'=P, 'Y'=Q]]]).
gives(upcase_atom(aé, _), [['AÉ']]).
gives(name(_, "12"), [[12]]).
gives(name(_, "ab"), [[ab]]).
gives(split_string("a,b,,c", ",", "", _), [[["a", "b", "", "c"]]]).
gives(split_string("/home//x/", "/", "", _), [[["", "home", "", "x", ""]]]).
gives(split_string(" a b ", "", " ", _), [[["a b"]]]).
gives(split_string("a, b, c", ",", " ", _), [[["a", "b", "c"]]]).
gives(split_string("//a//b//", "/", "/", _), [[["a", "b"]]]).
gives(split_string("a  b", " ", " ", _), [[["a", "b"]]]).
gives(split_string("", ",", "", _), [[[""]]]).
gives(length([a, b], _), [[2]]).
gives(length(_, 2), [[[_, _]]]).
gives(length([a|_], 3), [[[_, _]]]).
gives(length(_, -1), error(domain_error(not_less_than_zero, -1))).
gives(length([a], -1), error(domain_error(not_less_than_zero, -1))).
gives(length(a, _), error(type_error(list, a))).
gives(length([a|b], _), error(type_error(list, [a|b]))).
gives(length(_, a), error(type_error(integer, a))).
gives(append(_, _, [1, 2]), [[[], [1, 2]], [[1], [2]], [[1, 2], []]]).
gives(append([[1], [2, 3]], _), [[[1, 2, 3]]]).
gives(member(_, [1, 2]), [[1], [2]]).
gives(memberchk(a, _), [[[a|_]]]).
gives(nth0(_, [a, b], _), [[0, a], [1, b]]).
gives(nth1(2, [a, b], _), [[b]]).
gives(nth1(0, [a], _), []).
gives(nth0(-1, [a], _), []).
gives(nth0(a, [a], _), error(type_error(integer, a))).
gives(nth0(1, _, x), [[[_, x|_]]]).
gives(nth1(_, [a, b, c], _, _), [[1, a, [b, c]], [2, b, [a, c]], [3, c, [a, b]]]).
gives(nth0(1, _, x, [a, b]), [[[a, x, b]]]).
gives(nth0(_, _, x, [a, b]), [[0, [x, a, b]], [1, [a, x, b]], [2, [a, b, x]]]).
gives(last([1, 2], _), [[2]]).
gives(last([], _), []).
gives(reverse([1, 2, 3], _), [[[3, 2, 1]]]).
gives(numlist(1, 3, _), [[[1, 2, 3]]]).
gives(numlist(3, 1, _), []).
gives(numlist(a, 1, _), error(type_error(integer, a))).
gives(sum_list([1, 1r2, 0.5], _), [[2.0]]).
gives(max_list([1, 3, 2], _), [[3]]).
gives(max_list([], _), []).
gives(max_member(_, [a, f(x), 1]), [[f(x)]]).
gives(select(_, [a, b], _), [[a, [b]], [b, [a]]]).
gives(select(a, _, [b]), [[[a, b]], [[b, a]]]).
gives(select(a, [a, b, a], z, _), [[[z, b, a]], [[a, b, z]]]).
gives(permutation([1, 2, 3], _),
    [[[1, 2, 3]], [[1, 3, 2]], [[2, 1, 3]], [[2, 3, 1]], [[3, 1, 2]], [[3, 2, 1]]]).
gives(flatten([a, [b, [c, _]], []], _), [[P, [a, b, c, P]]]).
gives(flatten(a, _), [[[a]]]).
gives(delete([a, f(_), b], f(x), _), [[_, [a, b]]]).
gives(subtract([1, 2, 3], [2], _), [[[1, 3]]]).
gives(union([1, 2], [2, 3], _), [[[1, 2, 3]]]).
gives(intersection([1, 2], [2, 3], _), [[[2]]]).
gives(list_to_set([b, a, b, X, X, _], _), [[P, Q, [b, a, P, Q]]]).
gives(pairs_keys_values(_, [a], [1]), [[[a-1]]]).
gives(pairs_keys([a-1], _), [[[a]]]).
gives(nextto(_, _, [1, 2, 3]), [[1, 2], [2, 3]]).
gives(ord_union([a, c], [b, c], _), [[[a, b, c]]]).
gives(ord_subtract([a, b, c], [b], _), [[[a, c]]]).
gives(maplist(succ, [1, 2], _), [[[2, 3]]]).
gives(maplist([X, Y]>>(Y is X*2), [1, 2], _), [[_, _, [2, 4]]]).
gives(foldl([X, A, B]>>(B is A+X), [1, 2, 3], 0, _), [[_, _, _, 6]]).
gives(include([X]>>(X>1), [1, 2, 3], _), [[_, [2, 3]]]).
gives(exclude(==(a), [a, b], _), [[[b]]]).
gives(partition(<(1), [1, 2], _, _), [[[2], [1]]]).
gives(succ(_, 1), [[0]]).
gives(succ(_, 0), []).
gives(succ(a, _), error(type_error(integer, a))).
gives(succ(_, _), error(instantiation_error)).
gives(succ(-1, _), error(domain_error(not_less_than_zero, -1))).
gives(plus(1, _, 3), [[2]]).
gives(between(1, 3, _), [[1], [2], [3]]).
gives(between(3, 1, _), []).
gives(between(1, 3, 5), []).
gives(between(a, 3, _), error(type_error(integer, a))).
gives(between(1, _, _), error(instantiation_error)).
gives(between(1152921504606846975, 1152921504606846977, _),
    [[1152921504606846975], [1152921504606846976], [1152921504606846977]]).
gives(call(1), error(type_error(callable, 1))).
gives(call(_), error(instantiation_error)).
gives(call((member(_, [1, 2]), !)), [[1]]).
gives((member(_, [1, 2]), call(!)), [[1], [2]]).
gives((member(X, [1, 2, 3])*->X>1;X=0), [[2], [3]]).
gives((fail*->X=1;X=0), [[0]]).
gives((member(_, [1, 2])->true), [[1]]).
gives(\+member(_, []), [[_]]).
gives(once(member(_, [1, 2])), [[1]]).
gives(ignore(fail), [[]]).
gives(forall(member(X, [1, 2]), X>0), [[_]]).
gives(findall(X-_, member(X, [1, 2]), _), [[_, _, [1-_, 2-_]]]).
gives(findall(X, member(X, [1]), _, _), [[_, [1|P], P]]).
gives(catch(throw(a), a, _=1), [[1]]).
gives(catch(throw(a), b, _=1), throws(a)).
gives(catch(member(_, [1, 2]), _, true), [[1, _], [2, _]]).
gives(throw(_), error(instantiation_error)).
gives(catch((X=1, throw(f(X))), f(_), true), [[_, 1]]).
gives(user:foo(1), error(existence_error(procedure, foo/1))).
gives(bagof(X, member(X-_, [1-a, 2-b, 3-a]), _), [[_, a, [1, 3]], [_, b, [2]]]).
gives(bagof(X, Y^member(X-Y, [1-a, 2-b]), _), [[_, _, [1, 2]]]).
gives(bagof(_, fail, _), []).
gives(setof(X-Y, member(X-Y, [2-a, 1-b, 2-a]), _), [[_, _, [1-b, 2-a]]]).
gives(setof(K-Vs, setof(V, member(K-V, [a-2, b-1, a-1]), Vs), _), [[_, _, _, [a-[1, 2], b-[1]]]]).
gives(aggregate_all(count, member(_, [a, b]), _), [[_, 2]]).
gives(aggregate_all(max(X), member(X, [1, 3, 2]), _), [[_, 3]]).
gives(aggregate_all(max(_), fail, _), []).
gives(aggregate_all(sum(X), member(X, [1, 2]), _), [[_, 3]]).
gives(call_cleanup(member(_, [1, 2]), _=true), [[1, _], [2, true]]).
gives(call_cleanup(true, _=true), [[true]]).
gives(must_be(positive_integer, 0), error(type_error(positive_integer, 0))).
gives(must_be(list, [a|_]), error(instantiation_error)).
gives(must_be(atom, 1), error(type_error(atom, 1))).
gives(apply(succ, [1, _]), [[2]]).
gives(lists:append([1], [2], _), [[[1, 2]]]).
gives(phrase(([a], [b];"c"), _), [[[a, b]], [[99]]]).
gives(op(1201, xfx, a), error(domain_error(operator_priority, 1201))).
gives(op(200, abc, a), error(domain_error(operator_specifier, abc))).
gives(format("~w ~w", [a]), error(format('not enough arguments'))).
gives(format("~w", [a, b]), error(format('too many arguments'))).
gives(format(atom(_), "~w-~w", [1, 2]), [['1-2']]).
gives(format(codes(_), "a", []), [[[97]]]).
gives(with_output_to(string(_), write(f(x))), [["f(x)"]]).
gives(format("~2f", [a]), error(type_error(evaluable, a/0))).

writes(print('A'), "'A'").
writes(write_canonical([a, 'B'|c]+"s"), "+([a,'B'|c],\"s\")").
writes(write_canonical(f(X, _, X)), "f(A,_,A)").
writes(write_term(1+2*3, [ignore_ops(true)]), "+(1,*(2,3))").
writes(write_term(f(X, 'a b'), [quoted(true), variable_names(['Foo'=X])]), "f(Foo,'a b')").
writes(portray_clause((f(X, Y, _):-g(X), h(Y, "s", 'A'))),
    "f(A, B, _) :-\n    g(A),\n    h(B, \"s\", 'A').\n").
writes((tab(3), put_char(a), nl), "   a\n").
writes(format("~w and ~q~n", [a, 'B']), "a and 'B'\n").
writes(format("~a~a", [a, "s"]), "as").
writes(format("~d ~2d ~D ~2D", [12, -5, 1234567, 1234567]), "12 -0.05 1,234,567 12,345.67").
writes(format("~d", [1+1]), "2").
writes(format("~2f", [10**20]), "100000000000000000000.00").
writes(format("~e ~3e ~g", [1.5, 100, 0.1]), "1.500000e+00 1.000e+02 0.1").
writes(format("~s", ["abc"]), "abc").
writes(format("~c~3c", [65, 66]), "ABBB").
writes(format("~8r ~16R", [64, 255]), "100 FF").
writes(format("~w~t~10|~w~n", [a, b]), "a         b\n").
writes(format("~t~w~10|~w", [a, b]), "         ab").
writes(format("~t~w~t~11|~w", [ab, c]), "    ab     c").
writes(format("~`-t~20|"), "--------------------").
writes(format("~w~t~8+~w~t~8+~w", [a, b, c]), "a       b       c").
writes(format("~w~5|~w~t~4+x", [toolongtext, b]), "toolongtextb   x").
writes(format("~t~2f~10|~t~d~6+", [1.5, 3]), "      1.50     3").
writes(format("~*c", [3, 120]), "xxx").
writes(format("~i~w~~", [a, b]), "b~").
writes(format("a~Nb~2n"), "a\nb\n\n").
writes(format("~w", hello), "hello").
writes(format("~p", ['A']), "'A'").
writes(format("~s", [abc]), "abc").
