//! Indexes the articles of a help centre, and ranks them for each query by BM25.

use serde::{Deserialize, Serialize};
use std::{
    cmp::Reverse,
    collections::{HashMap, HashSet},
};

const COMMON: [&str; 8] = ["the", "a", "to", "of", "and", "in", "is", "how"];

#[derive(Deserialize)]
pub struct Input {
    articles: Vec<Article>,
    queries: Vec<Query>,
}

#[derive(Deserialize)]
struct Article {
    slug: String,
    product: String,
    published: bool,
    title: String,
    body: String,
}

#[derive(Deserialize)]
struct Query {
    text: String,
    product: Option<String>,
}

#[derive(Serialize)]
pub struct Answer {
    query: String,
    hits: usize,
    best: Vec<String>,
}

#[derive(Default)]
struct Index {
    /// Each article, with the number of its terms.
    documents: Vec<(Article, usize)>,
    /// For each term, its documents and how often it is in them.
    postings: HashMap<String, Vec<(usize, u32)>>,
}

fn stem(word: &str) -> &str {
    word.strip_suffix('s').filter(|rest| rest.chars().count() >= 3).unwrap_or(word)
}

fn terms(lower: &str) -> impl Iterator<Item = &str> {
    lower
        .split(' ')
        .map(|word| word.trim_matches(['.', ',', '?']))
        .filter(|word| !word.is_empty() && !COMMON.contains(word))
        .map(stem)
}

impl Index {
    fn add(&mut self, article: Article) {
        let (title, body) = (article.title.to_lowercase(), article.body.to_lowercase());
        let mut counts: HashMap<&str, u32> = HashMap::new();
        let mut size = 0;
        for term in terms(&title).chain(terms(&title)).chain(terms(&body)) {
            *counts.entry(term).or_default() += 1;
            size += 1;
        }
        for (term, count) in counts {
            self.postings.entry(term.into()).or_default().push((self.documents.len(), count));
        }
        self.documents.push((article, size));
    }

    fn search(&self, query: Query, usual_size: f64) -> Answer {
        let text = query.text.to_lowercase();
        let mut scores: HashMap<&str, u64> = HashMap::new();
        for found in
            terms(&text).collect::<HashSet<_>>().into_iter().filter_map(|term| self.postings.get(term))
        {
            let rarity =
                (1.0 + ((self.documents.len() - found.len()) as f64 + 0.5) / (found.len() as f64 + 0.5)).ln();
            for &(document, count) in found {
                let ((article, size), count) = (&self.documents[document], f64::from(count));
                if query.product.as_ref().is_none_or(|product| *product == article.product) {
                    let damping = 1.2 * (0.25 + 0.75 * *size as f64 / usual_size);
                    *scores.entry(&article.slug).or_default() +=
                        (2200.0 * rarity * count / (count + damping)) as u64;
                }
            }
        }
        let mut hits: Vec<_> = scores.into_iter().collect();
        hits.sort_unstable_by_key(|&(slug, score)| (Reverse(score), slug));
        Answer {
            query: query.text,
            hits: hits.len(),
            best: hits.iter().take(5).map(|&(slug, _)| slug.into()).collect(),
        }
    }
}

pub fn run(input: Input) -> Vec<Answer> {
    let mut index = Index::default();
    for article in input.articles.into_iter().filter(|article| article.published) {
        index.add(article);
    }
    let usual_size =
        index.documents.iter().map(|(_, size)| size).sum::<usize>() as f64 / index.documents.len() as f64;
    input.queries.into_iter().map(|query| index.search(query, usual_size)).collect()
}
