//! Compiled expressions against a recursive evaluator, in every place where an expression can stand.

use cltl_automata::{Steps, System};
use cltl_system::Evaluator;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use crate::space::{model, process};

/// Each is an array of three. `k` is never written, so it is compiled as a constant.
const VARIABLES: [(&str, &str); 5] = [("byte", "p"), ("int", "q"), ("byte", "u"), ("int", "w"), ("int", "k")];
const BINARY: [&str; 19] = [
    "imply", "and", "or", "&", "|", "^", "==", "!=", "<", "<=", ">=", ">", "<<", ">>", "+", "-", "*", "/",
    "%",
];

type Values = [[i32; 3]; 5];

#[derive(Clone, Debug)]
enum Tree {
    Number(i32),
    Element(usize, Box<Tree>),
    Unary(&'static str, Box<Tree>),
    Binary(&'static str, Box<Tree>, Box<Tree>),
}

fn stored(variable: usize, value: i32) -> i32 {
    if VARIABLES[variable].0 == "byte" { value.rem_euclid(256) } else { (value as i16).into() }
}

impl Tree {
    fn text(&self) -> String {
        match self {
            Self::Number(i32::MIN) => "(~2147483647)".to_owned(),
            Self::Number(value) => format!("({value})"),
            Self::Element(variable, index) => format!("{}[{}]", VARIABLES[*variable].1, index.text()),
            Self::Unary(operator, operand) => format!("({operator} {})", operand.text()),
            Self::Binary(operator, left, right) => format!("({} {operator} {})", left.text(), right.text()),
        }
    }

    /// `None` is a fault.
    fn value(&self, values: &Values) -> Option<i32> {
        let of = |tree: &Self| tree.value(values).map(i64::from);
        let wide: i64 = match self {
            Self::Number(value) => (*value).into(),
            Self::Element(variable, index) => {
                (*values[*variable].get(usize::try_from(of(index)?).ok()?)?).into()
            }
            Self::Unary("-", operand) => -of(operand)?,
            Self::Unary("~", operand) => !of(operand)?,
            Self::Unary(_, operand) => (of(operand)? == 0).into(),
            Self::Binary("imply", left, right) => (of(left)? == 0 || of(right)? != 0).into(),
            Self::Binary("and", left, right) => (of(left)? != 0 && of(right)? != 0).into(),
            Self::Binary("or", left, right) => (of(left)? != 0 || of(right)? != 0).into(),
            Self::Binary(operator, left, right) => {
                let (a, b) = (of(left)?, of(right)?);
                match *operator {
                    "&" => a & b,
                    "|" => a | b,
                    "^" => a ^ b,
                    "==" => (a == b).into(),
                    "!=" => (a != b).into(),
                    "<" => (a < b).into(),
                    "<=" => (a <= b).into(),
                    ">=" => (a >= b).into(),
                    ">" => (a > b).into(),
                    "<<" => a << b.rem_euclid(32),
                    ">>" => a >> b.rem_euclid(32),
                    "+" => a + b,
                    "-" => a - b,
                    "*" => a * b,
                    "/" => a.checked_div(b)?,
                    _ => a.checked_rem(b)?,
                }
            }
        };
        Some(wide as i32)
    }
}

fn number() -> impl Strategy<Value = i32> {
    let edges = &[-32769, -32768, -256, -1, 3, 31, 32, 254, 255, 256, 32767, 32768, i32::MIN, i32::MAX];
    prop_oneof![2 => 0..3, 1 => select(edges)]
}

fn tree() -> impl Strategy<Value = Tree> {
    let known = (0..5_usize, 0..3).prop_map(|(it, index)| Tree::Element(it, Tree::Number(index).into()));
    prop_oneof![2 => number().prop_map(Tree::Number), 3 => known].prop_recursive(5, 24, 2, |tree| {
        prop_oneof![
            1 => (0..5_usize, tree.clone()).prop_map(|(it, index)| Tree::Element(it, index.into())),
            1 => (select(&["-", "~", "not"]), tree.clone()).prop_map(|(op, it)| Tree::Unary(op, it.into())),
            6 => (select(&BINARY), tree.clone(), tree).prop_map(|(op, a, b)| Tree::Binary(op, a.into(), b.into())),
        ]
    })
}

fn values() -> impl Strategy<Value = Values> {
    proptest::array::uniform5(proptest::array::uniform3(number()))
        .prop_map(|raw| std::array::from_fn(|variable| raw[variable].map(|value| stored(variable, value))))
}

/// A model with these initial values, whose only possible step is `a -> b { parts }`.
fn with_step(values: &Values, parts: &str) -> cltl_dve::Model {
    let declare =
        |((kind, name), [a, b, c]): (&(_, _), &[i32; 3])| format!("{kind} {name}[3] = {{{a}, {b}, {c}}};");
    let declarations: String = VARIABLES.iter().zip(values).map(declare).collect();
    let transitions = format!("a -> b {{ {parts} }}, c -> c {{ effect p = 0, q = 0, u = 0, w = 0; }}");
    model(&(declarations + &process("P", &transitions)))
}

fn successors(model: &cltl_dve::Model) -> Option<Vec<Vec<u8>>> {
    let mut steps = Steps::new();
    model.successors(&model.initial_states()[0], &mut steps).ok()?;
    Some(steps.targets().map(<[u8]>::to_vec).collect())
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 4000,
        rng_seed: RngSeed::Fixed(0xd7e),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn guards_values_and_propositions_agree_with_the_definitions(tree in tree(), values in values()) {
        let (text, expected) = (tree.text(), tree.value(&values));
        let model = with_step(&values, &format!("guard {text};"));
        let start = &model.initial_states()[0];
        let truth = expected.map(|value| value != 0);
        prop_assert_eq!(successors(&model).map(|next| !next.is_empty()), truth);
        prop_assert_eq!(model.expression(&text).unwrap().value(start).ok(), expected);
        let Evaluator::State(test) = Evaluator::from(model.proposition(&text).unwrap()) else { panic!() };
        prop_assert_eq!(test(start).ok(), truth);
    }

    #[test]
    fn a_comparison_with_a_constant_is_right_at_the_edges_of_each_type(
        variable in 0..4_usize,
        index in 0..3,
        operator in select(&BINARY[6..12]),
        constant in number(),
        values in values(),
    ) {
        let element = Tree::Element(variable, Tree::Number(index).into());
        let tree = Tree::Binary(operator, element.into(), Tree::Number(constant).into());
        let steps = successors(&with_step(&values, &format!("guard {};", tree.text())));
        prop_assert_eq!(steps.map(|next| next.len() as i32), tree.value(&values));
    }

    #[test]
    fn effects_agree_with_the_definitions(
        assignments in prop::collection::vec(
            (0..4_usize, prop_oneof![3 => (0..3).prop_map(Tree::Number), 1 => tree()], tree()),
            1..4,
        ),
        values in values(),
    ) {
        let expected = assignments.iter().try_fold(values, |mut values, (variable, index, value)| {
            let (index, value) = (usize::try_from(index.value(&values)?).ok()?, value.value(&values)?);
            *values[*variable].get_mut(index)? = stored(*variable, value);
            Some(values)
        });
        let written: Vec<_> = assignments
            .iter()
            .map(|(variable, index, value)| format!("{}[{}] = {}", VARIABLES[*variable].1, index.text(), value.text()))
            .collect();
        let model = with_step(&values, &format!("effect {};", written.join(", ")));
        let found = successors(&model).map(|next| {
            let read = |name, index| model.expression(&format!("{name}[{index}]")).unwrap().value(&next[0]).unwrap();
            VARIABLES.map(|(_, name)| [0, 1, 2].map(|index| read(name, index)))
        });
        prop_assert_eq!(found, expected);
    }
}
