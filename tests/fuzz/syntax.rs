//! No text makes a grammar panic or hang, every refusal can be shown, and no letter of a formula
//! is lost on the way to its tree.
#![no_main]

use diagwalk_syntax::{
    Result, constant, equivalence, function, numbers, parameters, relation, steps, sums, vectors,
};

fn shown<T>(text: &str, result: Result<T>) -> Option<T> {
    result
        .inspect_err(|error| assert!(!error.render(text).is_empty()))
        .ok()
}

fn parameter(name: &str) -> parameters::Binding {
    parameters::Binding {
        name: name.into(),
        numerator: "7".into(),
        denominator: "2".into(),
    }
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    let declared = ["up".to_string(), "x1".to_string()];
    shown(text, numbers(text));
    shown(text, steps(text));
    shown(text, vectors(text, 2));
    if let Some(claim) = shown(text, equivalence(text)) {
        assert!(claim.to_string().contains('~'));
    }
    if let Some(sum) = shown(text, sums::statement(text)) {
        assert!(sum.to_string().contains('='));
    }
    sums::is_claim(text);
    let bound = &parameters::bind(text, &["a", "up"].map(parameter));
    shown(bound, numbers(bound));
    shown(bound, steps(bound));
    shown(bound, sums::statement(bound));
    shown(bound, relation(bound, &[]));
    for names in [&[][..], &declared] {
        shown(text, function(text, names));
        shown(text, relation(text, names));
    }
    // Only LaTeX's commands and the names of functions have letters that the tree does not show.
    if let Some(tree) = shown(text, constant(text))
        && !text.contains('\\')
        && tree.applications().is_empty()
    {
        let printed = tree.to_string().to_lowercase();
        for letter in text.chars().filter(char::is_ascii_alphabetic) {
            assert!(
                printed.contains(letter.to_ascii_lowercase()),
                "{text} gives {printed}"
            );
        }
    }
});
