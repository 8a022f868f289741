//! Locks each project's dependencies, nearest first, to the newest release that fits, and reports conflicts and licences.

use serde::{Deserialize, Serialize};
use std::{
    cmp::Reverse,
    collections::{BTreeMap, BTreeSet, HashMap, VecDeque},
};

#[derive(Deserialize)]
pub struct Input {
    packages: Vec<Package>,
    projects: Vec<Project>,
}

#[derive(Deserialize)]
struct Package {
    name: String,
    releases: Vec<Release>,
}

#[derive(Deserialize)]
struct Release {
    version: String,
    size: u64,
    licence: String,
    #[serde(default)]
    yanked: bool,
    dependencies: BTreeMap<String, String>,
}

#[derive(Deserialize)]
struct Project {
    name: String,
    dependencies: BTreeMap<String, String>,
}

#[derive(Serialize)]
pub struct Report {
    project: String,
    packages: usize,
    bytes: u64,
    licences: Vec<String>,
    problems: Vec<String>,
}

type Version = [u32; 3];
type Registry<'a> = HashMap<&'a String, Vec<(Version, &'a Release)>>;

fn read(text: &str) -> Version {
    let mut parts = text.split('.').map(|part| part.parse().ok());
    std::array::from_fn(|_| parts.next().flatten().expect("a version has three numbers"))
}

fn allows(sign: &str, least: Version, version: Version) -> bool {
    match sign {
        "=" => version == least,
        "^" => version[0] == least[0] && version >= least,
        _ => version[..2] == least[..2] && version >= least,
    }
}

fn resolve(project: &Project, registry: &Registry) -> Report {
    let mut lock: HashMap<&String, (Version, &Release)> = HashMap::new();
    let mut queue: VecDeque<_> = project.dependencies.iter().collect();
    let mut problems = Vec::new();
    while let Some((name, wanted)) = queue.pop_front() {
        let (sign, least) = (&wanted[..1], read(&wanted[1..]));
        if let Some(&(version, release)) = lock.get(name) {
            if !allows(sign, least, version) {
                problems.push(format!("{name} {} is not {wanted}", release.version));
            }
        } else if let Some(&found) =
            registry.get(name).into_iter().flatten().find(|(version, _)| allows(sign, least, *version))
        {
            lock.insert(name, found);
            queue.extend(&found.1.dependencies);
        } else {
            problems.push(format!("nothing fits {name} {wanted}"));
        }
    }
    let licences: BTreeSet<_> = lock.values().map(|(_, release)| &release.licence).collect();
    Report {
        project: project.name.clone(),
        packages: lock.len(),
        bytes: lock.values().map(|(_, release)| release.size).sum(),
        licences: licences.into_iter().cloned().collect(),
        problems,
    }
}

pub fn run(input: Input) -> Vec<Report> {
    let mut registry = Registry::new();
    for package in &input.packages {
        let usable = package.releases.iter().filter(|release| !release.yanked);
        let mut releases: Vec<_> = usable.map(|release| (read(&release.version), release)).collect();
        releases.sort_by_key(|&(version, _)| Reverse(version));
        registry.insert(&package.name, releases);
    }
    input.projects.iter().map(|project| resolve(project, &registry)).collect()
}
