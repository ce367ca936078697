% Makes library(clpq) mean this pack's library. A pack cannot shadow a system library by itself, so
% a program or an init file says this before it loads library(clpq):
%
%     :- use_module(library(clpq_exact)).

:- module(clpq_exact, []).

:- multifile user:file_search_path/2.
:- dynamic user:file_search_path/2.

select_library(Here) :-
    atom_concat(Here, '/../build-pack/swipl/library', Relative),
    absolute_file_name(Relative, Folder),
    (   current_prolog_flag(clpq_exact, true)
    ->  true
    ;   module_property(clpq, file(_))
    ->  throw(error(permission_error(select, library, clpq_exact),
                    context(_, 'the stock library(clpq) is already loaded: load library(clpq_exact) first')))
    ;   exists_directory(Folder)
    ->  asserta(user:file_search_path(library, Folder))
    ;   throw(error(existence_error(directory, Folder), context(_, 'run pack_rebuild(clpq)')))
    ).

:- prolog_load_context(directory, Here), select_library(Here).
