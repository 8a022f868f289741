//! Small programs before and after one stage of the optimiser, which their folder names.

use a0_transpile::__private::{Source, optimise, parse};
use std::fs;

#[test]
fn each_pass() {
    for folder in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/generated/passes")).unwrap() {
        let folder = folder.unwrap();
        let stage = folder.file_name().into_string().unwrap();
        for file in fs::read_dir(folder.path()).unwrap() {
            let (path, mut stages) = (file.unwrap().path(), Vec::new());
            let source = fs::read_to_string(&path).unwrap();
            a0_transpile::check(&source).unwrap();
            optimise(&parse(&Source::new(&source)).unwrap(), &super::options(), &mut |name, program| {
                stages.push((name, program.to_string()));
            });
            let place = stages.iter().position(|(name, _)| *name == stage).unwrap();
            let [before, after] = [place - 1, place].map(|place| &stages[place].1);
            assert_ne!(before, after, "{}", path.display());
            let name = format!("pass_{stage}_{}", path.file_stem().unwrap().display());
            super::assert_snapshot(&name, &format!("{source}\n----\n\n{before}\n----\n\n{after}"));
        }
    }
}
