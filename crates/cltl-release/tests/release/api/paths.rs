//! The released re-exports: each is still the item that it was.

same! { cltl_emptiness, cltl_automata::graph: Graph, NodeId, Transition }
same! { cltl_emptiness, cltl_automata: LimitError, Marks }
same! { cltl_translate, cltl_automata: Automaton, CancelToken, Limit, LimitError, Limits, Semantics }
same! {
    cltl, cltl_automata: Acceptance, Automaton, BoxError, CancelToken, DeadEnds, ExplicitBuilder,
    ExplicitSystem, FnSystem, Limit, LimitError, Limits, Mark, Marks, Owned, Phase, Progress, Proposition,
    PropositionError, State, StepMut, Steps, System
}
same! {
    cltl, cltl_bounds: Analysis, Bound, BoundOf, Certain, Claim, Error, ErrorKind, Export, Infinity, Jump,
    Measure, Question, Round, Statistics, Step, Strategy, Trace, Verdict, VerdictOf, Witness, WitnessOf,
    all_words, compute_inf_bound, compute_sup_bound, replay_witness
}
same! { cltl, cltl_logic: Definitions, Formula, Letter, Level, Logic, Value, Word }
same! {
    cltl::logic::limits, cltl_logic::limits: NESTING, RANGE, RANGE_TOTAL, UNFOLDED_STAGES, PRINTED_BYTES,
    WORD_BITS
}
same! {
    cltl::logic::patterns, cltl_logic::patterns: wait, longest, count, rise, fall, rises, between,
    between_weak, bypass
}
same! { cltl::logic::source, cltl_logic::source: Decoder, decode, describe_char, nearest, Place }
same! {
    cltl::logic, cltl_logic: Definitions, Error, Formula, View, FormulaLine, find_proposition, parse_formulas,
    quote_proposition, spelling_hint, Level, Logic, Value, Letter, Word
}
same! { cltl::automata::graph, cltl_automata::graph: NodeId, Transition, Graph }
same! {
    cltl::automata, cltl_automata: Acceptance, Actions, Counter, Run, Semantics, Automaton, AutomatonBuilder,
    AutomatonGraph, Edge, Label, Product, StateId, Error, Limit, LimitError, Guard, CancelToken, Limits,
    Phase, Progress, Mark, Marks, BoxError, DeadEnds, ExplicitBuilder, ExplicitSystem, FnSystem, Owned,
    Proposition, PropositionError, State, StepMut, Steps, System
}
same! { cltl::emptiness, cltl_emptiness: Lasso, NestedDfs, SccCheck, EmptinessCheck }
same! {
    cltl::translate, cltl_translate: Error, Degeneralization, Options, Reduction, translate, translate_with,
    simplify, reduce, degeneralize
}
same! { cltl::hoa, cltl_hoa: Error, Reader, parse, to_string, write }
same! { cltl::dve, cltl_dve: Transition, Error, Warning, Expression, Fault, Model, Action }
same! {
    cltl::patterns, cltl_logic::patterns: wait, longest, count, rise, fall, rises, between, between_weak,
    bypass
}
same! { cltl::stateright, cltl_stateright: AssumeEq, ModelSystem }
