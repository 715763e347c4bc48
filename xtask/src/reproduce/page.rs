//! A paper's section of `reproduction.md`, with its CSV and SVG files.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use super::PAPERS;
use super::claim::Claim;
use crate::table::Table;

pub const FILE: &str = "reproduction.md";

/// The folder beside [`FILE`] that holds tables and pictures.
const ATTACHMENTS: &str = "reproduction";

const INTRODUCTION: &str = include_str!("introduction.md");

pub struct Page {
    name: &'static str,
    title: &'static str,
    /// Where the page is written after each table, so that a stopped run leaves what it finished.
    draft: PathBuf,
    /// The paragraphs before the first table or figure. The verdicts follow them.
    opening: String,
    body: String,
    claims: Vec<Claim>,
    attachments: Vec<(String, Vec<u8>)>,
}

fn marker(paper: &str) -> String {
    format!("<!-- section: {paper} -->\n")
}

/// A paper's section of an earlier page, without its marker.
fn section_of<'a>(page: &'a str, paper: &str) -> Option<&'a str> {
    let (_, rest) = page.split_once(&marker(paper))?;
    rest.split("<!-- section: ").next()
}

impl Page {
    pub fn new(name: &'static str, title: &'static str, draft: PathBuf) -> Self {
        let (opening, body) = (String::new(), String::new());
        Self { name, title, draft, opening, body, claims: Vec::new(), attachments: Vec::new() }
    }

    pub fn name(&self) -> &'static str {
        self.name
    }

    pub fn text(&mut self, paragraph: &str) {
        let part = if self.body.is_empty() { &mut self.opening } else { &mut self.body };
        *part += &format!("{}\n\n", paragraph.trim());
    }

    pub fn table(&mut self, file: &str, heading: &str, method: &str, table: &Table) -> Result<()> {
        let link = self.attach(&format!("{file}.csv"), table.csv()?);
        self.body +=
            &format!("### {heading}\n\n{method} ([CSV]({link}))\n\n{}\n", table.markdown());
        self.write(&self.draft)
    }

    pub fn figure(&mut self, file: &str, caption: &str, svg: Vec<u8>) -> Result<()> {
        let link = self.attach(&format!("{file}.svg"), svg);
        self.body += &format!("{caption}\n\n![{}]({link})\n\n", file.replace('-', " "));
        self.write(&self.draft)
    }

    pub fn claim(&mut self, claim: Claim) -> &mut Claim {
        eprintln!("  {}: {}", claim.verdict, claim.words);
        self.claims.push(claim);
        self.claims.last_mut().expect("one was just added")
    }

    fn attach(&mut self, file: &str, contents: Vec<u8>) -> String {
        let link = format!("{ATTACHMENTS}/{}-{file}", self.name);
        self.attachments.push((link.clone(), contents));
        link
    }

    fn section(&self) -> String {
        let mut text = format!("\n## {}\n\n{}", self.title, self.opening);
        if !self.claims.is_empty() {
            text += Claim::HEADER;
            text.extend(self.claims.iter().map(Claim::row));
            text.push('\n');
        }
        text + &self.body
    }

    /// Replaces this paper's section of the page in `folder`, and keeps the others'.
    pub fn write(&self, folder: &Path) -> Result<()> {
        let complaint = || format!("cannot write into {}", folder.display());
        std::fs::create_dir_all(folder.join(ATTACHMENTS)).with_context(complaint)?;
        for (link, contents) in &self.attachments {
            std::fs::write(folder.join(link), contents).with_context(complaint)?;
        }
        let earlier = std::fs::read_to_string(folder.join(FILE)).unwrap_or_default();
        let ours = self.section();
        let mut page = format!("{INTRODUCTION}\n");
        for paper in PAPERS {
            let section = if paper.name == self.name {
                Some(&*ours)
            } else {
                section_of(&earlier, paper.name)
            };
            if let Some(section) = section {
                page += &format!("{}{}\n\n", marker(paper.name), section.trim_end());
            }
        }
        std::fs::write(folder.join(FILE), format!("{}\n", page.trim_end())).with_context(complaint)
    }
}
