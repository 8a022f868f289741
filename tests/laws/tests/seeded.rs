//! The laws, on seeded mutations of sound inputs.

use a0_tests::Case;
use fastrand::Rng;

/// `count` texts, each one of `samples` with a few pieces cut out, or copied in from another.
fn mutations(samples: &[String], count: usize) -> impl Iterator<Item = Vec<u8>> {
    let mut rng = Rng::with_seed(11);
    let stretch = |rng: &mut Rng, length: usize| {
        let start = rng.usize(..=length);
        start..length.min(start + rng.usize(..3) * rng.usize(..6))
    };
    (0..count).map(move |_| {
        let mut text = rng.choice(samples).unwrap().clone().into_bytes();
        for _ in 0..rng.usize(1..3) {
            let donor = rng.choice(samples).unwrap().as_bytes();
            let (cut, piece) = (stretch(&mut rng, text.len()), stretch(&mut rng, donor.len()));
            text.splice(cut, donor[piece].iter().copied());
        }
        text
    })
}

fn programs() -> Vec<String> {
    Case::all().into_iter().map(|case| case.source).filter(|source| source.len() < 1000).collect()
}

#[test]
fn any_source_is_refused_or_becomes_rust() {
    mutations(&programs(), 1500).for_each(|source| a0_laws::compiling(&source));
}

#[test]
fn formatting_keeps_the_meaning_of_any_source() {
    mutations(&programs(), 1500).for_each(|source| a0_laws::formatting(&String::from_utf8_lossy(&source)));
}

#[test]
fn json_is_read_as_serde_json_reads_it() {
    let mut samples: Vec<String> = Case::all().into_iter().filter_map(|case| case.value).collect();
    samples.extend(include_str!("samples.jsonl").lines().cycle().take(300).map(String::from));
    mutations(&samples, 30_000).for_each(|text| a0_laws::json(&String::from_utf8_lossy(&text)));
}

#[test]
fn updates_agree_with_the_model_and_touch_no_other_value() {
    let mut rng = Rng::with_seed(11);
    for _ in 0..300 {
        a0_laws::updates(&std::iter::repeat_with(|| rng.u8(..)).take(1000).collect::<Vec<_>>());
    }
}
